"""Models made from other programs' files."""
