"""Turns a user's file into data: tables, their columns and units, site lists, boreholes and vectors."""
