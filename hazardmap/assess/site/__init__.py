"""One answer for one site."""
