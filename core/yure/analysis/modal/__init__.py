"""Elastic modes, and the ratios that describe each storey."""
