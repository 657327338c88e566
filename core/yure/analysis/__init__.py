"""Analyses: settings in, result out."""
