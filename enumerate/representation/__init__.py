"""How the kernels hold an arrangement, its faces, its canonical namings and the classes that it stands for.

Start with `tables`. `simple_cycles` is a faster form, for arrangements without ties or pseudolines.
"""
