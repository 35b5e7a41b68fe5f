#!/usr/bin/env bash
# Run a command beside a real two-node Slurm cluster that exists for that command alone:
#
#     tests/slurm/cluster.sh snakemake --profile profiles/slurm
#
# The cluster lives in its own network, mount, host-name and process namespaces. It has only
# loopback, hides /etc/slurm, and cannot outlive this script. Needs root or sudo. As at many sites,
# its configuration is found only through SLURM_CONF. NODES, NODE_CPUS, NODE_MB and MIN_JOB_AGE
# change it.
set -euo pipefail

fail() {
    echo "cluster.sh: $*" >&2
    exit 1
}

install_packages() {
    local tool missing=
    for tool in slurmctld slurmd sbatch munged ip unshare; do
        command -v "$tool" >/dev/null || missing+=" $tool"
    done
    [[ -z $missing ]] && return
    # Debian starts the daemons that it installs, and they would read a real configuration.
    [[ ! -e /etc/slurm/slurm.conf ]] || fail "missing:$missing; not installing beside a real Slurm"
    command -v apt-get >/dev/null || fail "missing:$missing; install Slurm, munge and iproute2"
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive SYSTEMD_OFFLINE=1 apt-get install -qq -y \
        --no-install-recommends slurmctld slurmd slurm-client munge iproute2 util-linux >/dev/null
}

write_configuration() {
    mount -t tmpfs -o mode=755 slurm-test /etc/slurm
    export SLURM_CONF=$state/slurm.conf
    echo "CgroupPlugin=cgroup/v1" >"$state/cgroup.conf"
    # The nodes' size is stated, so that a test sees the same cluster on every machine.
    cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/%n
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd-%n.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd-%n.log
SlurmdParameters=config_overrides
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=pmi2
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=batch_sched_delay=0
MinJobAge=${MIN_JOB_AGE:-3600}
NodeName=DEFAULT CPUs=${NODE_CPUS:-2} RealMemory=${NODE_MB:-2000}
NodeName=n[1-$nodes] NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001-$((17000 + nodes))
PartitionName=debug Nodes=ALL Default=YES State=UP
CONF
}

start_daemons() {
    hostname localhost
    ip link set lo up
    # getaddrinfo answers for IPv4 only if there is an address beside 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    (umask 077 && head -c 1024 /dev/urandom >"$state/munge.key")
    munged --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
        --pid-file="$state/munged.pid" --log-file="$state/munged.log" --seed-file="$state/seed"
    mkdir "$state/controller"
    slurmctld -c
    for node in $(seq -f n%g "$nodes"); do
        mkdir "$state/$node"
        slurmd -N "$node"
    done
    for _ in $(seq 150); do
        [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && return
        sleep 0.2
    done
    tail -n 20 "$state"/*.log >&2
    fail "the nodes did not come up"
}

stop_daemons() {
    local file
    for file in "$state"/{slurmd-*,slurmctld,munged}.pid; do
        [[ ! -s $file ]] || kill "$(<"$file")" 2>/dev/null || true
    done
}

(($#)) || fail "usage: cluster.sh COMMAND [ARGUMENT...]"
PATH=$PATH:/usr/sbin:/sbin

if [[ $1 == --inside && $$ == 1 ]]; then
    state=$2 nodes=${NODES:-2}
    shift 2
    trap stop_daemons EXIT
    write_configuration
    start_daemons
    export DISKSTIR_TEST_CLUSTER=$state
    # Under sudo the command runs as the caller, so that the files it makes are theirs.
    if [[ ${SUDO_UID:-0} != 0 ]]; then
        set -- setpriv --reuid "$SUDO_UID" --regid "$SUDO_GID" --init-groups "$@"
    fi
    "$@"
    exit
fi

if ((EUID)); then
    command -v sudo >/dev/null || fail "needs root or sudo, to make namespaces"
    exec sudo --preserve-env=NODES,NODE_CPUS,NODE_MB,MIN_JOB_AGE \
        env PATH="$PATH" HOME="$HOME" "$0" "$@"
fi
install_packages
# Nothing may point the commands at another cluster.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SRUN_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}"
state=$(mktemp -d /tmp/slurm-test.XXXXXX)
trap 'rm -rf "$state"' EXIT
chmod 755 "$state"
setpriv --pdeathsig KILL unshare --net --mount --uts --pid --fork --kill-child --mount-proc \
    "$0" --inside "$state" "$@"
