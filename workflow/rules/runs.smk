# Simulations go into the store, and are copied from there to their readable names.
from diskstir.sweeps.jobs import ANY_KEY, Jobs, expected_ranks, launcher, prepare_executors

prepare_executors()

JOBS = Jobs(PLAN, workflow)
STUDIES = PLAN.wanted_studies()
RUN_TIMES = f"{RESULTS}/run_times.html"
COPY = "(cp {source} {{output:q}}.partial && mv {{output:q}}.partial {{output:q}} || ! rm -f {{output:q}}.partial) 2> {{log:q}}"


wildcard_constraints:
    study=r"[A-Za-z0-9][\w-]*",


rule compile_kernels:
    """Once, so that the runs do not each compile."""
    output:
        touch(f"{PLAN.store}/kernels-{PLAN.solver_digest}"),
    log:
        f"{RESULTS}/logs/compile_kernels.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards, attempt: 1500 * attempt,
        runtime=lambda wildcards, attempt: 15 * attempt,
    params:
        launcher=fork_solver,
    shell:
        "{params.launcher} diskstir compile > {log:q} 2>&1"


rule simulate:
    """The key holds all that decides the result, so no param here needs to start a rerun."""
    input:
        kernels=ancient(rules.compile_kernels.output),
    output:
        f"{PLAN.store}/{{key}}.nc",
    log:
        f"{RESULTS}/logs/simulate/{{key}}.log",
    wildcard_constraints:
        key=ANY_KEY,
    group:
        JOBS.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=JOBS.memory_mb,
        runtime=JOBS.minutes,
    params:
        run_file=JOBS.run_file,
        # Functions of resources, whose changes Snakemake does not track.
        launcher=lambda wildcards, resources: launcher(wildcards, resources)
        or (fork_solver(wildcards, resources) if JOBS.is_short(wildcards) else ""),
        link=lambda wildcards, resources: "ln -f" if workflow.remote_exec else ":",
        ranks=expected_ranks,
        label=lambda wildcards, resources: JOBS.label(wildcards),
    message:
        "simulate {params.label} on {params.ranks} rank(s)"
    # Snakemake passes a hangup on as SIGTERM, at which the shell must wait for the checkpoint.
    # On a cluster it deletes all the runs of a job that fails, so each gets a second name.
    shell:
        "trap '' HUP; trap : TERM; if test -e {output:q}.kept; then "
        "ln {output:q}.kept {output:q} && echo 'finished in an earlier attempt' > {log:q}; else "
        "{params.launcher} diskstir run {params.run_file:q} -o {output:q} --ranks {params.ranks} "
        "> {log:q} 2>&1 && {{ {params.link} {output:q} {output:q}.kept || true; }}; fi"


# The same shell text, so that a change in the rank count reruns nothing.
use rule simulate as simulate_mpi with:
    wildcard_constraints:
        key=JOBS.mpi_keys(),
    priority: 10
    threads: JOBS.threads
    resources:
        mem_mb=JOBS.memory_mb,
        mem_mb_per_cpu=JOBS.memory_mb_per_rank,
        runtime=JOBS.minutes,
        tasks=JOBS.ranks,
        mpi="mpiexec",


ruleorder: simulate_mpi > simulate


rule name_run:
    input:
        lambda wildcards: PLAN.stored(wildcards.study, wildcards.name),
    output:
        f"{RESULTS}/runs/{{study}}/{{name}}.nc",
    log:
        f"{RESULTS}/logs/name_run/{{study}}/{{name}}.log",
    wildcard_constraints:
        name=r"[\w.-]+",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "copy to {output}"
    shell:
        COPY.format(source="{input:q}")


rule index_study:
    input:
        lambda wildcards: list(PLAN.runs(wildcards.study)),
    output:
        PLAN.index("{study}"),
    log:
        f"{RESULTS}/logs/index_study/{{study}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        staged=lambda wildcards: PLAN.studies[wildcards.study].staged_index,
    message:
        "list the runs of {wildcards.study}"
    shell:
        COPY.format(source="{params.staged:q}")


rule run_times:
    input:
        studies=[PLAN.index(study) for study in STUDIES],
        code=command_sources("study times"),
    output:
        report(
            RUN_TIMES,
            caption="../report/run_times.rst",
            category="Run times",
            labels={"table": "Time of each run"},
        ),
    log:
        f"{RESULTS}/logs/run_times.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=command_digest("study times"),
        launcher=fork_analysis,
    message:
        "tabulate the run times"
    shell:
        "{params.launcher} diskstir study times {output:q} {input.studies:q} 2> {log:q}"


rule runs:
    """The simulations alone."""
    input:
        PLAN.files_of_runs(STUDIES),
        RUN_TIMES,
    message:
        f"the runs are in {RESULTS}/runs"


rule prune:
    """Frees the space that the store holds for earlier configs and earlier code."""
    log:
        deleted=f"{RESULTS}/logs/prune.log",
    localrule: True
    run:
        Path(log.deleted).write_text("".join(f"{path}\n" for path in FOLDER.prune()))


if STUDIES:
    DEFAULT_TARGETS.append(RUN_TIMES)
