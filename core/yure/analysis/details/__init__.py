"""What a run shows of columns' concrete, of joints and of supports, in space frames and member models alike."""
