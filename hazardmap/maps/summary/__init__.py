"""The summary: all that a planning office needs to know of its area, on one sheet."""
