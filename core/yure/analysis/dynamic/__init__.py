"""The parts shared by all analyses that use time histories: a damped model, one run of it, and batches of runs."""
