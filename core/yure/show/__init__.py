"""Tables, figures, fields and units as plain data. It knows nothing of models, motions or analyses."""
