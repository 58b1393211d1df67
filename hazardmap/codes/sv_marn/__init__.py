"""The provisions proposed by El Salvador's environment ministry, MARN."""
