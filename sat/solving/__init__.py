"""Running a solver, and turning its models into verified arrangements.

Start with `models`. `sessions` holds the solvers, and `decoding` reads the answers of other programs.
`all_models` lists those of a small formula, for the cross-checks.
"""
