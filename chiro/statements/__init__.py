"""Statements: questions about a family of bodies, written as Python expressions, and never run.

    text  ->  `Statement`  ->  `Circuit`, for some bodies  ->  a value, a kernel's tables, or clauses

Start with `circuit`, which is all that the engines share. `syntax` checks a text, and `unfolding` goes through its
loops, with the `values`, `operators` and `functions` of the language. `evaluation` is the engine for one arrangement.
`reading` takes statements as users give them, and `filters` joins them to the other conditions.

It may import `runtime` and `model`.
"""
