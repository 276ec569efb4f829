"""Seeded instance families. An instance depends on its name and seed alone."""

from generators.catalogue import families, generate, known_packing, names

__all__ = ["families", "generate", "known_packing", "names"]
