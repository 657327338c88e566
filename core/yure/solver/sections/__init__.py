"""The fibre section, which piers and columns share."""
