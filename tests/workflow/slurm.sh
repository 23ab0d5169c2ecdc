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

# A worker's job is cancelled in the middle of a step, and replaced. Workers connect by TLS.
cat >study/long.yaml <<END
inputs: {establishments: plants.csv}
localization: {draws: 9999}
figures: {leading: 0}
compute: {scheduler: slurm, queue: short, jobs: 1, cores: 1, memory: 2GB, interface: lo}
END
agglom run study/long.yaml --output replaced >replaced.log &
run=$!
until compgen -G "replaced/cache/shards/*/[0-9a-f]*.parquet" >/dev/null; do kill -0 $run; sleep 0.1; done
scancel --name agglom
wait $run
grep "Replacing 1 SLURM job" replaced.log
[ "$(grep -l "Registered to: *tls://" replaced/logs/slurm/*.err | wc -l)" -ge 2 ]
grep -v compute study/long.yaml >study/long-local.yaml
agglom run study/long-local.yaml --output undisturbed >/dev/null
diff --recursive undisturbed/localization replaced/localization

fails_with() {
  local words=$1
  shift
  if agglom run "$@" >/dev/null 2>failure.log; then return 1; fi
  cat failure.log
  tr '\n' ' ' <failure.log | grep -q "$words"
}

# The workers' Python is broken on the node.
mkdir broken
echo 'import os; os.getenv("SLURM_JOB_ID") and (os.write(2, b"broken node\n"), os._exit(1))' \
  >broken/sitecustomize.py
PYTHONPATH="$work/broken" fails_with "before its worker connected.*broken node" \
  study/long.yaml --output dead
stages=(-- --profile slurm --slurm-status-command squeue --seconds-between-status-checks 2)
PYTHONPATH="$work/broken" fails_with "ended as FAILED.*broken node" \
  study/long-local.yaml --output dead-stages "${stages[@]}"
fails_with "SLURM refused.*[Ii]nvalid partition" \
  study/long-local.yaml --output refused "${stages[@]}" --default-resources slurm_partition=none

for route in workers stages; do
  for analysis in localization clusters concentration dynamics; do
    diff --recursive "local/$analysis" "$route/$analysis"
  done
done
[ -z "$(squeue --noheader)" ]
echo "Both SLURM routes gave the same bytes as the local run."
rm -rf "$work"
