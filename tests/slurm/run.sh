#!/usr/bin/env bash
# Starts a one-node Slurm on 127.0.0.1, runs the Slurm tests against it, and stops it again.
# Its configuration, munge key and state live in a temporary folder; nothing in /etc is touched.
# It needs Debian's slurmctld, slurmd, slurm-client and munge.
#
#   tests/slurm/run.sh             runs tests/slurm/*.check.ts
#   tests/slurm/run.sh COMMAND...  runs that instead, such as bash

set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PATH:/usr/sbin

for program in munged mungekey slurmctld slurmd sbatch deno; do
  if ! command -v "$program" >/dev/null; then
    echo "$program is missing. Slurm comes with: apt-get install slurmctld slurmd slurm-client munge" >&2
    exit 1
  fi
done

# Settings meant for a real cluster must not reach this one.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}"

state=$(mktemp -d /tmp/fibril-slurm.XXXXXX)
export SLURM_CONF=$state/slurm.conf
daemons=()
started=no

# Succeeds as soon as the command does, and gives up after 30 seconds.
wait_until() {
  local deadline=$((SECONDS + 30))
  until "$@" 2>/dev/null; do
    ((SECONDS < deadline)) || return 1
    sleep 0.2
  done
}
node_is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

stop() {
  local status=$?
  set +e
  trap '' INT TERM HUP
  if [ $started = yes ]; then
    scancel --user="$(id -un)"
    wait_until queue_is_empty
  fi
  ((status == 0)) || tail -n 15 "$state"/*.log >&2
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null
    wait "${daemons[i]}"
  done
  rm -rf "$state"
  exit "$status"
}
trap stop EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

# In a session of its own, so that Ctrl-C leaves a daemon up until its jobs are cancelled.
start() {
  setsid "$@" </dev/null >"$state/$1.log" 2>&1 &
  daemons+=($!)
}

read -r controller_port node_port < <(NO_COLOR=1 deno eval '
  const free = () => Deno.listen({ hostname: "127.0.0.1", port: 0 }).addr.port;
  console.log(free(), free());')

chmod 755 "$state"
mkdir "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<CONF
ClusterName=fibril
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
# A requeued job waits for its credential to expire.
AuthInfo=socket=$state/munge.socket,cred_expire=5
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=4
GresTypes=gpu
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 Gres=gpu:2
PartitionName=main Nodes=localhost Default=YES
PartitionName=other Nodes=localhost
CONF
# Slurm hands out two GPUs, and needs only some device file for each.
ln -s /dev/null "$state/gpu0"
ln -s /dev/zero "$state/gpu1"
echo "Name=gpu File=$state/gpu[0-1]" >"$state/gres.conf"

mungekey --create --keyfile="$state/munge.key"
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
  --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
wait_until test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
wait_until node_is_idle
started=yes

(($# > 0)) || set -- deno test -A tests/slurm/*.check.ts
FIBRIL_TEST_SLURM=$SLURM_CONF "$@"
