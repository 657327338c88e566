"""What a run keeps: envelopes of everything, the storeys' peaks, and histories of what is asked for."""
