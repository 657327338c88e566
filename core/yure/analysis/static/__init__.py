"""What analyses by pushing share: displacement control, load patterns, and the path of a push."""
