"""From text or numbers to a position in WGS 84."""
