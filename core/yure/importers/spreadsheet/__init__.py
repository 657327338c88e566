"""An office's spreadsheets: what their columns mean, and the storeys and springs that they describe."""
