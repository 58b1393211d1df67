"""Exports, plots, the report, tiles and maps."""
