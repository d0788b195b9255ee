"""The variables, the axioms and the demands, as clauses. Nothing here runs a solver.

Start with `axioms`, then `encoding`. A `builder` collects the clauses. `words` has a literal for each word, and
`circuits` one for a statement. An `instance` is a whole question, with its `demands`.
"""
