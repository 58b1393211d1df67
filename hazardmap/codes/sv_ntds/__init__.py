"""Norma Técnica para Diseño por Sismo: El Salvador."""
