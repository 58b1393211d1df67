"""Checks a user's file once and stores it in the form that the layers read."""
