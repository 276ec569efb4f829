format: 1
suite:
  name: okp2
  families:
  - okp2d
  count: 10
  seed: 0
  sources: []
  format: null
  container: null
  problem: null
  rotation: null
  published: false
only:
- '*-I-20x1-0[123]'
time_limit: 5
grace: 3
memory_limit: null
seed: 0
workers: 1
jobs: 1
retry: false
out: format-1
solver:
  name: best_box
  kind: callable
  function: tests.experiments.doubles:best_box
  warm_up: null
  options: {}
executor:
  kind: local
instances:
  count: 3
  digest: 97c35c606357c0d18f19aaa1cef1c49c9c964e9095951bca9b72fb2a5d97e166
started: '2026-12-21T06:44:18+00:00'
machine: AMD EPYC, 2 cores, 24 GiB, Linux x86_64
versions:
  python: 3.11.7
  numba: 0.68.1
  numpy: 2.4.6
  ortools: 9.15.6755
  distributed: 2026.11.0
