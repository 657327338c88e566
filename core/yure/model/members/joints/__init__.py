"""The joints of a member model that have shear panels."""
