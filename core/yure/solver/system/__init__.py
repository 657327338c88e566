"""A structure as a whole: the builder that assembles it, and its modes and damping."""
