"""The parts of the knapsack and fit searches that tests and benchmarks can switch off.

Each is a bit of a mask called `off`. The learning engine is the one that can decide every question.
"""

SWEEPS = 1 << 0
LEARNING = 1 << 1
REPAIR = 1 << 2
WEIGHING = 1 << 3
PRODUCTS = 1 << 4
REDUCTION = 1 << 5
SLICES = 1 << 6
WHOLE_LIST = 1 << 7
NOTES = 1 << 8
CUTS = 1 << 9
CORES = 1 << 10
BEAM = 1 << 11
