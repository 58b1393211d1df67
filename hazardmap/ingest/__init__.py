"""Brings layers in: importers, downloads and installing."""
