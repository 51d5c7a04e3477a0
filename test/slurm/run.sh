#!/usr/bin/env bash
# Runs `altirel slurm` on a real one-node Slurm, in network and host-name namespaces of its own.
# Needs root, a build, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
set -euo pipefail
if [ "${1:-}" != inside ]; then exec unshare -n -u "$0" inside; fi

root="$(cd "$(dirname "$0")/../.." && pwd)"
work="$(mktemp -d)"
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
hostname localhost
ip link set lo up
# With only 127.0.0.1, getaddrinfo finds no configured IPv4 address and Slurm cannot resolve its own host.
ip addr add 127.0.0.2/8 dev lo

export SLURM_CONF="$work/slurm.conf"
mkdir state spool
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
wait_until() {
  for _ in $(seq 120); do
    if eval "$1"; then return; fi
    sleep 1
  done
  tail ./*.log
  echo "gave up waiting until: $1" >&2
  exit 1
}
head -c 128 /dev/urandom >munge.key
chmod 600 munge.key
munged --foreground --force --key-file=munge.key --socket="$work/munge.socket" --pid-file=munge.pid --seed-file=munge.seed >munge.log 2>&1 &
wait_until '[ -S munge.socket ]'
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
wait_until '[ "$(sinfo -h -o %t 2>/dev/null)" = idle ]'

input="$work/it's \"data\" \$HOME"
out="$work/my 'results' 100%j"
cp -r "$root/data-samples" "$input"
# One bad file: its task exits with 1, and the summary must be written all the same.
: >"$input/empty.nc"
node "$root/bin/altirel.cjs" slurm "$input" --out "$out" --tasks 3 --report --sbatch=--time=5
wait_until '[ -z "$(squeue -h)" ]'

node "$root/bin/altirel.cjs" run "$input" --out expected --report --quiet || [ $? -eq 1 ]
diff -r --exclude=slurm expected "$out"
[ "$(find "$out/.altirel/slurm" -name '*.log' | wc -l)" -eq 4 ]

# With sbatch's --quiet and --wait, the command returns when all is summarized, and its status tells of the bad file.
status=0
node "$root/bin/altirel.cjs" slurm "$input" --out waited --tasks 3 --report --sbatch=-QW || status=$?
[ "$status" -eq 1 ]
diff -r --exclude=slurm expected waited
echo "Slurm gave the same folder as a single run."
