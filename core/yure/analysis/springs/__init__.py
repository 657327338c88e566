"""The springs, hinges and sections that results report on."""
