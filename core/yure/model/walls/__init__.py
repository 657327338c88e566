"""Concrete shear walls, for space frames and member models alike.

A wall in one bay of one storey is a shear panel between two vertical edges. It bends as vertical strips of bars and
concrete lengthen and shorten. Plane sections stay plane across each panel.

         head ┌────────┬────────┐   h/6    Each strip is three springs in series. They stand for the foot, the middle
              ┊        ┊        ┊          and the head, with Simpson's weights. So the elastic stiffness is that of a
       middle ┊   shear panel   ┊  2h/3    Timoshenko beam, and the wall yields where its moment is greatest: at the
              ┊        ┊        ┊          foot or at the head, and not at mid-storey.
         foot └────────┴────────┘   h/6
             edge    strip    edge

Panels that meet share their edge, and each passes its shear into it. That makes a wall of several bays, a flanged wall
or a core act as one. A column that stands on an edge is part of it.

Where a wall goes on above, and is no stronger there, that upper wall yields before the head of the lower one can. Two
springs are then enough, which is quicker: h/4 at the foot and 3h/4 above it. Those are Radau's weights, and are exact
while the wall is elastic too.
"""
