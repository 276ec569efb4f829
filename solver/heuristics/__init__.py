"""Good packings, quickly."""
