"""Reading and writing: one decoding layer, and a module for each format."""
