"""Ways to count that are faster than a visit to each class.

Start with `mass_formula`, which rests on `bit_parallel_count` for simple arrangements and on `tie_shares` for those
with ties. `pseudolines` stands alone.
"""
