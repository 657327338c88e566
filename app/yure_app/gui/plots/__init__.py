"""Figures and drawings on screen."""
