"""Forms, tables, dialogs and the player."""
