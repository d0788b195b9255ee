"""Ways to count that are faster than a visit to each class.

Start with `mass_formula`, which rests on `bit_parallel_count` for simple arrangements and on `tie_shares` for those
with ties. The former keeps its sets of curves in `bundles`. `pseudolines` stands alone.
"""

KERNELS_FOR = "counting"
