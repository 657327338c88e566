"""Regular frames of any size, for the order of the equations and for large eigenproblems."""

import numpy as np

import yure


def regular_frame(bays_x, bays_y, storeys, span_y=6.0):
    column = yure.Column(width=0.7, depth=0.7, bars_x="4-D25", bars_y="4-D25", hoops="4-D13@100")
    beams = [
        yure.Beam(direction=axis, width=0.45, depth=0.7, top="4-D25", bottom="3-D25", hoops="4-D13@100")
        for axis in "xy"
    ]
    mass = 1.1 * 6.0 * bays_x * span_y * bays_y
    storey = yure.FrameStorey(height=3.5, mass=mass, concrete_strength=30_000.0, columns=[column], beams=beams)
    return yure.SpaceFrame(
        damping={"kind": "tangent", "ratio": 0.03},
        grid_x=[6.0 * line for line in range(bays_x + 1)],
        grid_y=[span_y * line for line in range(bays_y + 1)],
        storeys=[storey] * storeys,
    )


def shuffled(builder, seed):
    """The same structure with its nodes in a random order. Its equations then start out in that order."""
    order = np.random.default_rng(seed).permutation(len(builder.nodes)).tolist()
    new = {old: number for number, old in enumerate(order)}

    def key(old):
        return 6 * new[old // 6] + old % 6

    builder.nodes = [builder.nodes[old] for old in order]
    builder.fixed = set(map(key, builder.fixed))
    builder.masters = {new[node]: new[master] for node, master in builder.masters.items()}
    builder.levels = [level._replace(node=new[level.node]) for level in builder.levels]
    builder.deformations = [
        [{key(old): weight for old, weight in form.items()} for form in forms] for forms in builder.deformations
    ]
    return builder
