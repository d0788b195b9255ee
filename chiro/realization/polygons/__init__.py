"""From a numerical solution to exact polygons that are fit to print. Start with `body_search`."""
