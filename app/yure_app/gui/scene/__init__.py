"""Showing three-dimensional drawings without a graphics card: the camera, painting, picking and the controls."""
