format: 1
suite:
  name: okp3
  families:
  - okp3d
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
out: okp3-auto-seed0
solver:
  name: auto
  kind: packlib
  method: auto
  options: {}
executor:
  kind: local
instances:
  count: 150
  digest: c2ed66ea3abc15f7fba0cf3c507bf22ea33cd57716c20ec76651cdf0e3456963
started: '2026-12-21T08:17:45+00:00'
machine: AMD EPYC, 2 cores, 24 GiB, Linux x86_64
versions:
  python: 3.12.1
  numba: 0.68.1
  numpy: 2.5.5
  ortools: 9.15.6755
  packingsolver: 0.1.1412
  packlib: 0.1.0
