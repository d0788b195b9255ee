"""Bodies of the plane that are moved, in floating point, until their bitangents come in the order that is needed.

One mechanism finds bodies of each shape, for an arrangement or for a statement, and then moves them apart.
Start with `needs`, which says what is wanted, and `figures`, which says what moves. Then read `strain` and `placer`.
"""
