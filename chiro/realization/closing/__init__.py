"""Polygons for cramped arrangements in the plane, from the directions of their tangents and the lengths along them.

`loops` has the equations, `newton` solves them in floating point, and `lines` makes the solution precise.
"""
