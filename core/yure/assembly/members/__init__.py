"""A member model as nodes and elements.

`kinematics` relates every deformation to the nodes. `elastic` finds mechanisms, and the axial forces under the loads.
`structure` hands the elements to the builder, `readings` says how floors are read, and `forces` turns the solver's
state back into end forces and reactions.
"""
