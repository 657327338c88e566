"""What the pushover-based analyses share: displacement control, load patterns, and the recorded steps of a push."""
