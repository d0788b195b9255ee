"""Holding the engines against each other and against the paper, and rebuilding the shipped files.

Start with `crosscheck`. `published` has the paper's tables, `theorems` states the theorems on convex bodies, and
`rebuilding` makes the files of `data`.

It may import `data`, `runtime`, `model`, `statements`, `mutation`, `geometry`, `formats`, `enumerate`, `sat`,
`realization`, `queries` and `streams`.
"""
