"""A row of values for each of many sites."""
