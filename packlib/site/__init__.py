"""The static website of the catalogue and its histories."""
