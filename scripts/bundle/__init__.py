"""The steps that build the bundled layers."""
