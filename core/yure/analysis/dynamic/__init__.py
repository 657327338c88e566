"""What analyses by time history share: a damped model, one run of it, and batches of runs."""
