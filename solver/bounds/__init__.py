"""Bounds: conservative scales and one-dimensional knapsacks."""
