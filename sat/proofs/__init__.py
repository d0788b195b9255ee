"""Proofs that a formula has no model, by one solver or cube by cube, and their checker.

Start with `settling`. The `checker` stands alone, and imports nothing else from here.
"""

KERNELS_FOR = "proofs"
