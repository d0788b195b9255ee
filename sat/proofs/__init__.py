"""Proofs that a formula has no model, by one solver or by cube and conquer, and their checker.

Start with `prover`. The `checker` stands alone, and imports nothing else from here.
"""

KERNELS_FOR = "proofs"
