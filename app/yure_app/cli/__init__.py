"""The command line. Its subcommands need no display and, `report` aside, import no Qt."""
