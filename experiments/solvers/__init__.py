"""The solvers that the harness can drive."""
