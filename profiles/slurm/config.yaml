# snakemake --profile profiles/slurm        (docs/cluster.md)
executor: slurm
jobs: 100

# --- What a site changes ---
default-resources:
  # slurm_account: my-project
  # slurm_partition: compute
  # For the jobs that make no estimate of their own; a retry asks for more.
  mem_mb: 1500 * attempt
  runtime: 10 * attempt
set-resources:
  simulate_mpi:
    # The launcher. pmi2 suits the mpich wheel; a site's Open MPI usually wants pmix.
    mpi: srun --mpi=pmi2
  simulate:
    group_slot: 1  # see the end of this file

# --- What suits most sites ---
# A job that ran out of time or memory gets more of both, and resumes from its checkpoint.
retries: 2
# A shared file system may show a new file late.
latency-wait: 60
# squeue needs no accounting database, and a job that it has forgotten leaves word of its own.
slurm-status-command: squeue
# The seconds between two looks at the queue.
slurm-init-seconds-before-status-checks: 10
# Keeps the shell from reading the quotes and dollars in a path or a --config value.
slurm-pass-command-as-script: true

# A submission costs more than a small run does, so runs on one rank share a job: this many
# of those that take a few seconds at most, and of the others.
group-components:
  short_runs: 100
  small_runs: 16
# They run one after another in it. With one slot, it asks for one core and the sum of their times.
resources:
  group_slot: 1
set-resource-scopes:
  group_slot: local
