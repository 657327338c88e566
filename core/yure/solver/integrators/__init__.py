"""Taking a structure from one state to the next: static steps, and time steps by Newmark's method."""
