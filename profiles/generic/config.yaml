# snakemake --profile profiles/generic        (docs/cluster.md)
executor: cluster-generic
jobs: 100

# --- What a site changes ---
# The scheduler is pbs, sge, lsf or slurm. Further words, such as `-q long -A my-project`, go to
# its submit command.
cluster-generic-submit-cmd: >-
  profiles/generic/scheduler.sh submit pbs
  {resources.tasks} {threads} {resources.mem_mb} {resources.runtime}
cluster-generic-status-cmd: profiles/generic/scheduler.sh status pbs
cluster-generic-cancel-cmd: qdel
set-resources:
  simulate_mpi:
    # The launcher.
    mpi: mpiexec
  simulate:
    group_slot: 1  # see the end of this file

# --- What suits most sites ---
default-resources:
  tasks: 1
  # For the jobs that make no estimate of their own; a retry asks for more.
  mem_mb: 1500 * attempt
  runtime: 10 * attempt
# A job that ran out of time or memory gets more of both, and resumes from its checkpoint.
retries: 2
# A shared file system may show a new file late.
latency-wait: 60
max-status-checks-per-second: 2

# A submission costs more than a small run does, so runs on one rank share a job: this many
# of those that take a few seconds at most, and of the others.
group-components:
  short_runs: 100
  small_runs: 16
# With one slot they run in turn, and the job asks for one core and the sum of their times.
resources:
  group_slot: 1
set-resource-scopes:
  group_slot: local
