"""Vectors with prescribed signs of determinants, found in floating point.

Start with `conditions`, which says what is to be solved, and then `relaxation`. `sieve` does this for whole families.
"""
