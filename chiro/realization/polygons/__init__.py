"""From an arrangement to exact bodies that are fit to print. Start with `body_search`."""
