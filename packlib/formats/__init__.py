"""File formats: one module a format, pure functions of text, and one registry."""
