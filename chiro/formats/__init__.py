"""Readers and writers, one for each format.

Start with `inputs`, which leads from a path or a text to its records. The readers are in `arrangements` and `bodies`,
and what they share in `parsing`.

It may import `runtime`, `model`, `statements`, `recognition` and `geometry`.
"""
