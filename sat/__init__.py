"""The axioms as clauses, and the solvers that answer questions about them."""
