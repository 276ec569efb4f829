name: paper
kind: packlib
method: paper
options: {}  # further keyword arguments of solver.solve
