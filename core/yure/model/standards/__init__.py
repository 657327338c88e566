"""Design formulas, by the document that they come from."""
