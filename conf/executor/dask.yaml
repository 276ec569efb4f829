kind: dask
address: null  # of a running scheduler; without one, a cluster of `jobs` workers on 127.0.0.1
