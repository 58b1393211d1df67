"""Answers and spectra as files, and the wording that all outputs share."""
