"""Stress–strain laws of concrete, one file each. None carries tension."""
