"""What running on a machine takes, with no mathematics: errors, files, kernels, workers and checkpoints.

Start with `errors`. `lines` reads files, `files` writes them, and `jit` compiles kernels. Long runs are in `jobs`.

It imports no other package of chiro.
"""
