"""The three-dimensional scenes of member models and grid frames."""
