"""What kernels are written with: the decorators, shared state, and exact integer helpers."""
