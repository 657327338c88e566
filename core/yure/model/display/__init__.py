"""Each kind of model in words, fields, tables and drawings."""
