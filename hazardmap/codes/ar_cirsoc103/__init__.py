"""INPRES-CIRSOC 103, Part I: Argentina."""
