"""The screening hazard model of El Salvador and Costa Rica. docs/hazard.md describes it."""
