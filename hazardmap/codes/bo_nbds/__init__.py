"""Norma Boliviana de Diseño Sísmico 2023."""
