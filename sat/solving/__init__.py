"""Running a solver, and turning its models into verified arrangements.

Start with `models`. `sessions` holds the solvers, and `decoding` reads the answers of other programs.
`listing` gives all models of a small formula, by `backtracking`.
"""
