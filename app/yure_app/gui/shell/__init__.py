"""The main window, its menus and files, recovery, and launching."""
