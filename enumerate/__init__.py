"""The enumerator: arrangements are grown one curve at a time, in numba kernels. `docs/enumeration.md` explains it.

The modules here are what others call: `listing` gives the classes, `census` counts them, and `extension` adds a curve
to one arrangement. Start with `listing`. Each folder imports only those before it: `representation`, `selecting`,
`writing`, `insertion`, `tree` and `counting`.

It may import `data`, `runtime`, `model`, `statements`, `recognition`, `mutation`, `formats` and `figures`. It never
imports `sat`: their agreement means something only while they are independent.
"""

from chiro.runtime.machine import require_address_space

require_address_space("numba", 550)

KERNELS_FOR = "enumerating"
