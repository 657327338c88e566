"""One solver for every kind of model: masses, and forces that follow from deformations `B·u`."""
