"""Beam-column joints, for space frames and member models alike."""
