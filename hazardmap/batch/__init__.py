"""Screens a file of sites, a chunk at a time."""
