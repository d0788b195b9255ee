"""The variables, the axioms and the demands, as clauses. Nothing here runs a solver.

Start with `axioms`, then `encoding`. `builder` puts a formula together.
"""
