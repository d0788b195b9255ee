"""Exact convex geometry: bodies, their bitangents, and their dual arrangement.

Start with `bodies`, then `dual`.

It may import `runtime` and `model`.
"""
