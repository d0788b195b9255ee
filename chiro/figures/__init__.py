"""Pictures of arrangements, of bodies and of mutation graphs.

Start with `gallery`, which hands each picture to `arrangements`, `bodies` or `wiring`.

It may import `runtime`, `model`, `mutation`, `geometry` and `formats`.
"""

from chiro.runtime.machine import require_address_space

require_address_space("matplotlib", 350)
