kind: slurm
# Keyword arguments of dask_jobqueue.SLURMCluster. `jobs` SLURM jobs are submitted, and each
# solves one instance at a time.
cluster:
  queue: null
  account: null
  interface: null  # the network that joins the nodes, such as ib0
  walltime: "04:00:00"
  memory: 8GB
  job_cpu: ${workers}
  cores: 1
  processes: 1
  job_name: packlib
  job_script_prologue: []
  worker_extra_args: [--no-dashboard]
  scheduler_options:
    dashboard: false
    dashboard_address: 127.0.0.1:0
