"""Código Sísmico de Costa Rica 2010."""
