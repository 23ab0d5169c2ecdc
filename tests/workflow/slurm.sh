#!/usr/bin/env bash
# Runs both SLURM routes on a real one-node Slurm, and compares their results with a local run's.
# Opt-in: sudo tests/workflow/slurm.sh, after `make test` and `apt-get install slurm-wlm munge iproute2`.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ "${1:-}" != inside ]; then
  # The namespaces keep the daemons off every real network, and end them with the script.
  exec timeout --signal KILL 1500 \
    unshare --net --pid --mount --mount-proc --uts --fork --kill-child bash tests/workflow/slurm.sh inside
fi

export PATH="$PWD/.venv/bin:$PATH"
work=$(mktemp -d)
trap 'tail -n 20 "$work"/*.log; echo "Failed. The files are in $work."' ERR
chmod 755 "$work"
cd "$work"

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm's name lookups want an address other than 127.0.0.1.

mungekey --create --keyfile munge.key
munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munge.pid" --log-file "$work/munge.log" --seed-file "$work/munge.seed"

mkdir state spool etc
mount --bind etc /etc/slurm # Seen in this namespace only. Snakemake's jobs lose SLURM_CONF.
cat >etc/slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000
PartitionName=short Nodes=localhost Default=YES State=UP
END
slurmctld
slurmd -N localhost
until sinfo --noheader --format %T | grep -q idle; do sleep 1; done

agglom init study
agglom run study/study.yaml --output local

{
  cat study/study.yaml
  echo "compute: {scheduler: slurm, queue: short, jobs: 2, cores: 1, memory: 2GB, interface: lo}"
} >study/workers.yaml
agglom run study/workers.yaml --output workers
squeue --noheader --states all --name agglom | grep -q agglom

agglom run study/study.yaml --cores 2 --output stages -- \
  --profile slurm --slurm-status-command squeue --seconds-between-status-checks 2
grep -q "SLURM jobid" stages/logs/snakemake.log

for route in workers stages; do
  for analysis in localization clusters concentration dynamics; do
    diff --recursive "local/$analysis" "$route/$analysis"
  done
done
[ -z "$(squeue --noheader)" ]
echo "Both SLURM routes gave the same bytes as the local run."
rm -rf "$work"
