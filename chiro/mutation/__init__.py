"""The method of Ferté, Pilaud and Pocchiola: fans, pumping, the incremental algorithm, graphs and linearization.

Start with `fans`, which defines a mutation.

It may import `runtime` and `model`.
"""

from chiro.mutation.fans import mutations

__all__ = ["mutations"]  # pickles name it here
