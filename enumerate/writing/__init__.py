"""Batches of classes as lines of text.

`text` writes the side cycles of any table. `simple_text` is faster for simple ones, and writes triples too.
"""
