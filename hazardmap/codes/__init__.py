"""A folder for each building code, beside the mechanics that they share: arithmetic, with no GIS and no output."""
