"""The objects: side cycles and their notation, faces, symmetry, triple maps, oriented matroids and families.

Start with `cycles`, then `faces` and `arrangement`. `plane` has the questions about bodies in the plane, and
`statistics` is the table of what is counted and asked for.

It may import `data` and `runtime`. The module `upward` is the one exception.
"""
