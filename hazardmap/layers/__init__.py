"""Indexed layers, the catalogue that stacks them, and the importers that install them."""
