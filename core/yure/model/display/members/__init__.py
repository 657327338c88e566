"""A member model's description, tables and drawings, and the columns of its editor."""
