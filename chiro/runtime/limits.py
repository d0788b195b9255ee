"""The limits on what is read. They lie well above real use, and keep a bad file from taking the machine."""

CURVES = 500
"""Curves in a set of side cycles, or bodies in a family."""

INDICES = 200
"""Indices in a triple map or a sign string, which grow with the cube."""

NAME_DIGITS = 18
"""Digits in the name of a curve."""

NUMBER_DIGITS = 1000
"""Digits in a coordinate, and the size of its exponent."""

RECORD_CHARACTERS = 32_000_000
"""Characters in a line, and in a record of several lines, after unpacking."""

NESTING = 20
"""Brackets open at once in JSON or in a list."""

LIST_ENTRIES = 2_000_000
"""Numbers and brackets in a list of points, of local sequences or of symmetries, and numbers in a path of Ipe."""

CERTIFICATE_VECTORS = 100
"""Curves in a certificate, and tangents."""

CERTIFICATE_ROWS = 200_000
"""Steps in a certificate, and inequalities."""

STATEMENT_CHARACTERS = 100_000
"""Characters in a statement, with its comments and definitions."""

STATEMENT_DEPTH = 150
"""Parts of a statement that lie within each other, through its definitions and their calls."""

STATEMENT_STEPS = 1_000_000
"""Steps in which a statement is unfolded: each part that is evaluated, and each item of a collection."""

STATEMENT_NUMBER = 10**18
"""The size of a number in a statement."""
