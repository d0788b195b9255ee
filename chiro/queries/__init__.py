"""The public functions that read their input or choose between engines: check, dual, example, search, verify.

Each module stands alone. `facts` is behind `chiro info`, and `annealing` and `most_transversals` serve `search`.

It may import `data`, `runtime`, `model`, `statements`, `recognition`, `mutation`, `geometry`, `formats`, `enumerate`,
`sat` and `realization`.
"""

KERNELS_FOR = "searching"
