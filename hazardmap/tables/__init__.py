"""Tables as people save them: CSV in any encoding and dialect, and Excel workbooks."""
