"""The member model: any three-dimensional frame, given node by node and member by member."""
