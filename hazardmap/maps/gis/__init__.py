"""Maps as polygons, rasters and tables, for a GIS or a spreadsheet."""
