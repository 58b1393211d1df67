"""What a map can show.

Tiles, sheets and GIS files all colour the ground through these, from the lookup's own survey.
"""
