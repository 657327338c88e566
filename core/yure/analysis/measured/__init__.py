"""Measured responses, and how they are laid over computed ones."""
