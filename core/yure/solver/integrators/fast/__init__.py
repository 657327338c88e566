"""Two faster ways to take the same Newmark steps, for models that are only springs between floors.

Each hands back to `newmark` whatever it cannot do, or whatever fails its balance check.
"""
