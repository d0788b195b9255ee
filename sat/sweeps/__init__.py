"""A second encoding of bodies in general position, by a line that turns.

It shares no clause, lemma or breaking of symmetry with the first, and needs neither the axioms nor the five-element
theorem: each of its clauses is evident for real bodies. Start with `sweep`. `words` and `faces` give the atoms of a
statement their literals, and `question` puts the whole together.
"""
