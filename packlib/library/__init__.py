"""The catalogue of named instances: its index, its sets, and fetching their public files."""
