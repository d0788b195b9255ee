"""Holding the engines against each other and against the paper, and rebuilding the shipped files.

Start with `crosscheck`. `published` has the paper's tables, and `rebuilding` makes the files of `data`.

It may import `data`, `runtime`, `model`, `mutation`, `formats`, `enumerate`, `sat` and `realization`.
"""
