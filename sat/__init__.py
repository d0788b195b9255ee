"""The axioms as clauses, and the solvers that answer questions about them.

The modules here ask the questions. Start with `formula`; `generation` and `check_by_sat` are behind `generate` and
`check`. Each folder imports only those before it: `clauses`, `solving` and `proofs`.

It may import `runtime`, `model`, `statements`, `recognition`, `geometry` and `formats`. It never imports `enumerate`:
their agreement means something only while they are independent.
"""

KERNELS_FOR = "comparing the engines"
