"""The objects: side cycles and their notation, faces, symmetry, triple maps, oriented matroids and families.

Start with `cycles`, then `faces` and `arrangement`. `vocabulary` has the questions about bodies, `plane` has their
rules, and `statistics` is the table of what is counted and asked for.

It may import `data` and `runtime`. The module `upward` is the one exception.
"""
