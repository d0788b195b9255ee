"""Pictures of arrangements, of bodies, of mutation graphs and of counts.

Start with `gallery`, which hands each picture to `arrangements`, `bodies` or `wiring`. Tables become files in
`sheets`, and pictures in `charts`.

It may import `runtime`, `model`, `statements`, `mutation`, `geometry` and `formats`.
"""

from chiro.runtime.machine import require_address_space

require_address_space("matplotlib", 350)
