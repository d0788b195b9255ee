"""All ways to draw one more curve through the faces of a base.

Read in this order: `dual_graph`, `crossing_automaton`, `curve_insertion`, and `assembly`, which makes the new table.
"""
