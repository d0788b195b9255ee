"""The formats of arrangements and triple maps, a module for each.

`recognising` tells them apart, and `writing` chooses among them. Side cycles are in `chiro.model.notation`.
"""
