"""How each kind of model is presented: its description, input fields, tables and drawings."""
