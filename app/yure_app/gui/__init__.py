"""The window: a shell, three tabs that know nothing of each other, and what they share."""
