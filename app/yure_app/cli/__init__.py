"""The command line. No subcommand needs a screen, and only `report` imports Qt."""
