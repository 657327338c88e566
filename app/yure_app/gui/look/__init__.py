"""Colours and language."""
