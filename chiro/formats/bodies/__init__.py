"""The formats of bodies and points, a module for each. Start with `families`, which tells them apart."""
