"""A pushed structure as an equivalent oscillator."""
