name: auto
kind: packlib
method: auto
options: {}  # further keyword arguments of solver.solve
