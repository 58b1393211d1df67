"""Zoning maps: themes, tiles, printed sheets, an interactive page and GIS files."""
