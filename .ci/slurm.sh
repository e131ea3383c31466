# shellcheck shell=bash disable=SC2154
# A private Slurm cluster of two nodes, for .ci/cluster, which sources this file.
# Everything lives under $work: programs, configuration, key, socket and logs.

daemons=() # process ids, the latest first

# wait_until WHAT COMMAND... polls for two minutes at most.
wait_until() {
	local what=$1 deadline=$((SECONDS + 120))
	shift
	until "$@"; do
		((SECONDS < deadline)) || fail "gave up waiting for $what"
		sleep 0.1
	done
}

# Unpacks Debian's packages, and those they need that the machine lacks. A plain
# install would also add users, and enable daemons that listen on every address.
slurm_unpack() {
	local packages=(slurmctld slurmd slurm-client slurm-wlm-basic-plugins munge libmunge2 iproute2) missing deb
	apt-get update -qq
	mapfile -t missing < <(apt-get install --simulate --no-install-recommends --no-upgrade "${packages[@]}" | awk '$1 == "Inst" { print $2 }')
	mapfile -t packages < <(printf '%s\n' "${packages[@]}" "${missing[@]}" | sort -u)
	install -d -o _apt "$work/debs"
	(cd "$work/debs" && apt-get download -qq "${packages[@]}")
	for deb in "$work"/debs/*.deb; do
		dpkg-deb --extract "$deb" "$work/root"
	done
}

# start_daemon NAME COMMAND...
start_daemon() {
	"${@:2}" </dev/null >"$work/log/$1.out" 2>&1 &
	daemons=($! "${daemons[@]}")
}

nodes_idle() { [[ $(sinfo --noheader --states=idle --format=%D 2>/dev/null) == 2 ]]; }

queue_empty() {
	local jobs
	jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

# Must run in network and host-name namespaces of its own, which it sets up.
slurm_start() {
	local root=$work/root plugins architecture node
	plugins=$(echo "$root"/usr/lib/*/slurm-wlm)
	architecture=$(basename "${plugins%/*}")
	export PATH=$root/usr/sbin:$root/usr/bin:$root/bin:$PATH
	export LD_LIBRARY_PATH=$plugins:${plugins%/*}:$root/lib/$architecture
	export SLURM_CONF=$work/slurm.conf

	# Slurm binds to the address of the host's name. It resolves names with
	# AI_ADDRCONFIG, which fails while 127.0.0.1 is the only address.
	hostname localhost
	ip link set lo up
	ip address add 127.0.0.2/8 dev lo

	mkdir "$work"/{log,run,state,spool}
	cat >"$SLURM_CONF" <<-CONF
		ClusterName=pmatch
		SlurmctldHost=localhost(127.0.0.1)
		SlurmctldPort=16817
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		AuthType=auth/munge
		CredType=cred/munge
		AuthInfo=socket=$work/run/munge.socket
		PluginDir=$plugins
		StateSaveLocation=$work/state
		SlurmctldPidFile=$work/run/slurmctld.pid
		SlurmctldLogFile=$work/log/slurmctld.log
		SlurmdSpoolDir=$work/spool/%n
		SlurmdPidFile=$work/run/%n.pid
		SlurmdLogFile=$work/log/%n.log
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MpiDefault=none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		SlurmdParameters=config_overrides
		NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=1
		NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=1
		PartitionName=all Nodes=ALL Default=YES State=UP
	CONF

	mungekey --create --keyfile="$work/munge.key"
	start_daemon munged munged --foreground --origin=127.0.0.1 --key-file="$work/munge.key" \
		--socket="$work/run/munge.socket" --pid-file="$work/run/munged.pid" \
		--seed-file="$work/run/munged.seed" --log-file="$work/log/munged.log"
	wait_until munged test -S "$work/run/munge.socket"
	start_daemon slurmctld slurmctld-wlm -D -c -f "$SLURM_CONF"
	for node in one two; do
		start_daemon "$node" slurmd-wlm -D -N "$node" -f "$SLURM_CONF" -d "$root/usr/sbin/slurmstepd-wlm"
	done
	wait_until "two idle nodes" nodes_idle

	local listeners
	listeners=$(ss --listening --tcp --numeric --no-header | awk '{ print $4 }' | sort | xargs)
	[[ $listeners == "127.0.0.1:16817 127.0.0.1:16818 127.0.0.1:16819" ]] || fail "Slurm listens on $listeners"
}

# Ends this cluster's jobs, and then the daemons that slurm_start began.
slurm_stop() {
	local pid
	((${#daemons[@]})) || return 0
	if timeout 10 scancel --partition=all --signal=KILL --full 2>/dev/null; then
		timeout 10 scancel --partition=all || true
		(wait_until "the jobs to end" queue_empty) || true
	fi
	for pid in "${daemons[@]}"; do
		kill "$pid" 2>/dev/null || true
		wait "$pid" || true
	done
}
