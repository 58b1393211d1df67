"""Indexed layers, the catalogue that stacks them, and the store of installed ones."""
