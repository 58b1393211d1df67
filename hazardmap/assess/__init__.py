"""Joins sites, layers and codes. One survey serves a lookup, a table and a map, so they cannot disagree."""
