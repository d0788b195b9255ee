"""Filters and statistics, for whole batches of classes.

Start with `selection`. `statistics` names the kernel of each statistic, and `subarrangements` looks for patterns.
"""
