"""The experiment harness: `python -m experiments.run` and `python -m experiments.compare`."""
