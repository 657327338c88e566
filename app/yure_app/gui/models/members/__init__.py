"""The editor of member models, and the dialog that generates a steel frame."""
