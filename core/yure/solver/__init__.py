"""The solver. It knows nodes and elements, and no kind of model.

    v = B·u        the elements' basic deformations, from the displacements
    q = q(v)       their forces, with the tangent k = dq/dv
    f = Bᵀ·q       the resisting forces at the nodes
    K = Bᵀ·k·B     the tangent stiffness matrix

B is constant, since displacements are small. Tension is positive throughout.
"""
