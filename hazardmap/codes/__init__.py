"""One module per building code: arithmetic on numbers and arrays, with no GIS and no output."""
