"""What the analyses of a member model share: its members' forces and ductilities, their limits, and their display."""
