"""Force–deformation and stress–strain laws. They know nothing of geometry.

`hysteresis` has the rules of springs and hinges, `concrete` and `steel` the laws of fibres, `bearings` the laws that
couple two directions, and `maxwell` that of oil and viscous dampers.
"""
