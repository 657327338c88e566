"""The dialog that gives high-damping rubber bearings a compound, from a table or from measured loops."""
