"""Models of masses on storey springs: the oscillator, the multiple shear spring, and shear and eccentric buildings."""
