"""From an arrangement to convex bodies whose dual it is, or to a proof that there are none.

Start with `search`. Its answers pass the `checker`, which trusts none of the folders: `placing` moves bodies of the
plane, `closing` and `numerical` find tangents, `polygons` makes bodies of them, and `refuting` finds certificates. A
few bodies are `recorded`.

It may import `data`, `runtime`, `model`, `statements`, `geometry`, `formats` and `enumerate`. The `checker` imports
only the model.
"""

KERNELS_FOR = "realizing"

SECONDS_A_CLASS = 600.0
"""The default time limit of a classification, for each class that needs a search of its own."""

STARTS_A_CLASS = 100
"""By default, a classification makes so many starts to find bodies of a shape for a class."""
