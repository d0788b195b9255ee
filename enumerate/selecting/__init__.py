"""Filters and statistics, for whole batches of classes.

Start with `selection`. `statistics` names the kernel of each statistic, and `subarrangements` looks for patterns.
`statements` evaluates a circuit, with the kernel that `words` names for each word.
"""
