"""The ways of failing that the elements do not model, such as shear and crushing. Results are checked against them."""
