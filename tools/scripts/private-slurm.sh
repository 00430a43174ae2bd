# Sourced by test-slurm.sh. start_slurm DIR starts a Slurm cluster of one node
# with all of its files in DIR, and points Slurm's commands at it through
# SLURM_CONF. stop_slurm ends it. Neither touches a Slurm or munge of the system.

daemons=()

# await WHAT COMMAND... repeats the command until it succeeds, for up to two minutes.
await() {
	local what=$1 deadline=$((SECONDS + 120))
	shift
	until "$@"; do
		if ((SECONDS > deadline)); then
			echo "FAIL: gave up waiting for $what" >&2
			exit 1
		fi
		sleep 0.1
	done
}

# free_port FROM prints an unused port, below those that the kernel hands out.
free_port() {
	local port=$(($1 + RANDOM % 4000))
	while grep -qsi ":$(printf %04x "$port") " /proc/net/tcp /proc/net/tcp6; do
		port=$((port + 1))
	done
	echo "$port"
}

host_is_loopback() { [[ $(getent -s files ahostsv4 "$(hostname)") == '127.0.0.1 '* ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }

start_slurm() {
	local dir=$1 user
	user=$(id -un)
	mkdir -p "$dir"/{state,spool}
	# Settings meant for another cluster must not reach this one.
	unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}" "${!SCONTROL_@}"
	export SLURM_CONF=$dir/slurm.conf

	# The node claims four CPUs whatever the machine has.
	cat >"$SLURM_CONF" <<-END
		ClusterName=test
		SlurmctldHost=$(hostname -s)(127.0.0.1)
		SlurmctldPort=$(free_port 20000)
		SlurmdPort=$(free_port 25000)
		SlurmUser=$user
		SlurmdUser=$user
		AuthType=auth/munge
		AuthInfo=socket=$dir/munge.socket,cred_expire=5
		StateSaveLocation=$dir/state
		SlurmdSpoolDir=$dir/spool
		SlurmctldPidFile=$dir/slurmctld.pid
		SlurmdPidFile=$dir/slurmd.pid
		PlugStackConfig=$dir/plugstack.conf
		ProctrackType=proctrack/pgid
		TaskPlugin=task/none
		JobAcctGatherType=jobacct_gather/none
		MpiDefault=none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		SlurmdParameters=config_overrides
		ReturnToService=2
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4
		PartitionName=test Nodes=node Default=YES
	END
	# Slurm listens either on all interfaces or, as here, on the address of the
	# host's name. If that is not 127.0.0.1, Slurm gets a hosts file where it is.
	if ! host_is_loopback; then
		echo "127.0.0.1 $(hostname) $(hostname -s)" >"$dir/hosts"
		export LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_HOSTS=$dir/hosts
		if [[ -n $(env true 2>&1) ]]; then # the loader complains
			unset LD_PRELOAD
			echo "the host's name is not 127.0.0.1; install libnss-wrapper, so that Slurm can be kept to loopback" >&2
			exit 1
		fi
	fi

	(umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
	munged --foreground --socket="$dir/munge.socket" --key-file="$dir/munge.key" \
		--pid-file="$dir/munged.pid" --seed-file="$dir/munged.seed" --origin=127.0.0.1 >"$dir/munged.log" 2>&1 &
	daemons+=($!)
	await munged test -S "$dir/munge.socket"
	slurmctld -D -f "$SLURM_CONF" >"$dir/slurmctld.log" 2>&1 &
	daemons+=($!)
	slurmd -D -N node -f "$SLURM_CONF" >"$dir/slurmd.log" 2>&1 &
	daemons+=($!)
	await "the node" node_is_idle
}

stop_slurm() {
	((${#daemons[@]})) || return 0
	# Jobs are not children of the daemons, and would outlive them.
	if ((${#daemons[@]} == 3)) && scancel --partition=test; then
		(await "the jobs to end" queue_is_empty) || true
	fi
	local i
	for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
		kill "${daemons[i]}" 2>/dev/null && wait "${daemons[i]}" || true
	done
}
