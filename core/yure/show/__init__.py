"""Tables, figures, form fields and display units as plain data, independent of models, motions and analyses.

"Core units" in this package are those in which Yure computes: kN, m, t, s and radians.
"""
