"""What an arrangement says about lines among its bodies: sides, hulls, sight, and the order along a transversal.

Start with `lines`, which answers the geometer's words from side cycles, with the orders of `transversals`.
`double_sequences` and `sweep` give the same information as a sequence of permutations, from which
`pseudotriangulations` are read.
"""
