"""What the cells of an office's table say, where they do not hold plain values."""
