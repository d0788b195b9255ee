"""Long files of simple arrangements, read and answered in kernels. The answers are those of the plain path.

Start with `compiled_reader`, which hands tidy lines to `line_reader` and gets `SimpleRecords`. `select` is the public
function that reads such files.

It may import `runtime`, `model`, `statements`, `geometry`, `formats`, `enumerate` and `queries`.
"""

KERNELS_FOR = "reading long files"
