#!/usr/bin/env bash
# Submits and watches Snakemake's jobs on a batch scheduler.
#
#     scheduler.sh submit SCHEDULER TASKS THREADS MEGABYTES MINUTES [OPTION...] JOB_SCRIPT
#     scheduler.sh status SCHEDULER JOB_ID
#
# A job records its own exit status. One that has left the queue without doing so was killed,
# and counts as failed. While the scheduler does not answer, a job counts as running.
# Another scheduler needs a line in each `case $scheduler`.
set -euo pipefail

records=$PWD/.snakemake/generic

# Queue $script with its output in $log, and print the job's id.
enqueue() {
    local clock cores=$((tasks * threads))
    local per_core=$(((megabytes + cores - 1) / cores))
    clock=$(printf '%d:%02d:00' $((minutes / 60)) $((minutes % 60)))
    case $scheduler in
    pbs) qsub -V -j oe -o "$log" -l "walltime=$clock" \
        -l "select=1:ncpus=$cores:mpiprocs=$tasks:mem=${megabytes}mb" "$@" "$script" ;;
    sge) qsub -terse -V -S /bin/bash -j y -o "$log" -pe smp "$cores" \
        -l "h_rt=$clock,mem_free=${per_core}M" "$@" "$script" ;;
    lsf) bsub -o "$log" -n "$cores" -W "$minutes" -M "${megabytes}MB" -R 'span[hosts=1]' "$@" \
        <"$script" | sed -n 's/^Job <\([0-9]*\)>.*/\1/p' ;;
    slurm) sbatch --parsable --output "$log" --ntasks "$tasks" --time "$minutes" \
        --cpus-per-task "$threads" --mem-per-cpu "$per_core" "$@" "$script" | cut -d';' -f1 ;;
    *) echo "scheduler.sh: no scheduler named '$scheduler'" >&2 && exit 2 ;;
    esac
}

# Print what the scheduler says of job $id, and fail if it says nothing of it.
ask() {
    case $scheduler in
    pbs) qstat -f "$id" ;;
    sge) qstat -j "$id" && qstat | awk -v id="$id" '$1 == id { print "listed as " $5 }' ;;
    lsf) bjobs -noheader -o stat "$id" ;;
    slurm) squeue --noheader --jobs "$id" --format '%T %r' ;;
    esac 2>&1
}

# Print queued, stuck (it will never start by itself), gone, or unknown if the scheduler is down.
queue_state() {
    local answer ended stuck forgotten
    case $scheduler in
    pbs) ended='job_state = [CFX]' stuck='too many failed attempts' \
        forgotten='Unknown Job|Job has finished' ;;
    sge) ended='listed as z' stuck='listed as [a-z]*E' forgotten='do not exist' ;;
    lsf) ended='DONE|EXIT' stuck='ZOMBI' forgotten='is not found' ;;
    slurm) ended='^$|COMPLETED|CANCELLED|FAIL|TIMEOUT|OUT_OF_MEMORY|PREEMPTED|DEADLINE' \
        stuck='launch.failed|NeverSatisfied' forgotten='Invalid job id' ;;
    esac
    if answer=$(ask); then
        if [[ $answer =~ $stuck ]]; then
            printf '%s\n' "$answer" >>"$records/$id/log" || true
            echo stuck
        elif [[ $answer =~ $ended|$forgotten ]]; then
            echo gone
        else
            echo queued
        fi
    elif [[ $answer =~ $forgotten ]] || is_up; then
        echo gone
    else
        echo unknown
    fi
}

is_up() {
    case $scheduler in
    pbs | sge) qstat ;;
    lsf) lsid && bqueues ;;
    slurm) squeue ;;
    esac >/dev/null 2>&1
}

cancel() {
    case $scheduler in
    pbs | sge) qdel "$id" ;;
    lsf) bkill "$id" ;;
    slurm) scancel "$id" ;;
    esac >&2
}

submit() {
    local tasks=$1 threads=$2 megabytes=$3 minutes=$4 record script log id
    shift 4
    mkdir -p "$records"
    record=$(mktemp -d "$records/job.XXXXXX")
    script=$record/job.sh log=$record/log
    printf '#!/usr/bin/env bash\n%q\necho $? >%q\n' "${!#}" "$record/exit" >"$script"
    id=$(enqueue "${@:1:$#-1}")
    ln -sfn "${record##*/}" "$records/$id"
    echo "$id"
}

status() {
    local id=$1 exit_file=$records/$1/exit
    # Several looks, since a shared disk can lag.
    for _ in 1 2 3 4 5 6; do
        if [[ -s $exit_file ]]; then
            [[ $(<"$exit_file") == 0 ]] && echo success || echo failed
            return
        fi
        case $(queue_state) in
        queued) echo running && return ;;
        unknown)
            echo "scheduler.sh: $scheduler does not answer; job $id is taken to be running" >&2
            echo running && return
            ;;
        stuck)
            echo "scheduler.sh: job $id cannot start; see $records/$id/log" >&2
            cancel || true
            break
            ;;
        esac
        sleep 5
        ls "$records/$id/" >/dev/null 2>&1 || true # makes NFS look again
    done
    echo failed
}

action=$1 scheduler=$2
shift 2
case $action in
submit | status) "$action" "$@" ;;
*) echo "scheduler.sh: expected submit or status, not '$action'" >&2 && exit 2 ;;
esac
