"""Files in the formats of public data sets."""


def geonames_line(name, lat, lon, country="AR", kind="P", code="PPL", population=0):
    cells = ["1", name, name, "", lat, lon, kind, code, country, "", "13", "", "", "", population, "", "900", "", ""]
    return "\t".join(map(str, cells)) + "\n"
