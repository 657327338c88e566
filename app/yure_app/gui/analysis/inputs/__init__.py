"""The controls of an analysis's form that hold more than one value."""
