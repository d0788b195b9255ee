"""From a triple map to its arrangement, or to a few indices that have none, with the reason.

Start with `direct`, which rests on `reconstruction`.

It may import `runtime` and `model`.
"""
