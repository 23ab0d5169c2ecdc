# Submits each stage as a SLURM job: agglom run STUDY.yaml --cores 16 -- --profile slurm
# Each rule declares its threads and memory. To name a partition or an account, copy this folder,
# fill them in, and give the copy's path to --profile.
executor: slurm
jobs: 20
latency-wait: 60
slurm-init-seconds-before-status-checks: 5
default-resources:
  runtime: 240 # minutes
  # slurm_partition: short
  # slurm_account: my-project
