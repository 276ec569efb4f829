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
only: null
time_limit: 60
grace: 3
memory_limit: null
seed: 0
workers: 1
jobs: 1
retry: false
out: okp2-auto-seed0
solver:
  name: auto
  kind: packlib
  method: auto
  options: {}
executor:
  kind: local
instances:
  count: 150
  digest: 522d6b78cf5192869c218f5053daefcf59c7730171f1a657cb13ea15844dc1c9
started: '2026-12-21T08:16:40+00:00'
machine: AMD EPYC, 2 cores, 24 GiB, Linux x86_64
versions:
  python: 3.12.1
  numba: 0.68.1
  numpy: 2.5.5
  ortools: 9.15.6755
  packingsolver: 0.1.1412
  packlib: 0.1.0
