"""The tree in which each class has one parent, so that it is met once.

Start with `canonical_augmentation`, and then `generation_tree`. `symmetric` finds the classes with symmetries without
the tree, and `locating` finds a given class in it.
"""
