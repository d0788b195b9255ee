"""Enumeration of arrangements, one curve at a time, in numba kernels."""
