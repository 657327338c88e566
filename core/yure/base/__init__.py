"""What everything else rests on: values, messages, progress, units, limits, and reading and writing files."""
