# For any study: one combined file, power-law fits and an overview.
from diskstir.sweeps.plan import SUMMARIES

SUMMARY = {kind: f"{RESULTS}/{pattern}" for kind, pattern in SUMMARIES.items()}


rule combine_study:
    input:
        index=PLAN.index("{study}"),
        runs=lambda wildcards: list(PLAN.runs(wildcards.study)),
        code=command_sources("study combine"),
    output:
        SUMMARY["combined"],
    log:
        f"{RESULTS}/logs/combine_study/{{study}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=JOBS.study_memory_mb,
        runtime=lambda wildcards, attempt: 20 * attempt,
    params:
        code=command_digest("study combine"),
        launcher=fork_analysis,
    message:
        "combine the runs of {wildcards.study}"
    shell:
        "{params.launcher} diskstir study combine {input.index:q} {output:q} 2> {log:q}"


rule fit_study:
    input:
        index=PLAN.index("{study}"),
        runs=lambda wildcards: list(PLAN.runs(wildcards.study)),
        code=command_sources("study fit"),
    output:
        data=SUMMARY["fits"],
        page=report(
            SUMMARY["table"],
            caption="../report/power_laws.rst",
            category="Fits",
            labels={"study": "{study}"},
        ),
    log:
        f"{RESULTS}/logs/fit_study/{{study}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=JOBS.study_memory_mb,
        runtime=lambda wildcards, attempt: 20 * attempt,
    params:
        code=command_digest("study fit"),
        launcher=fork_analysis,
    message:
        "fit power laws to {wildcards.study}"
    shell:
        "{params.launcher} diskstir study fit {input.index:q} {output.data:q} {output.page:q} 2> {log:q}"


rule plot_study:
    input:
        index=PLAN.index("{study}"),
        runs=lambda wildcards: list(PLAN.runs(wildcards.study)),
        code=command_sources("study plot"),
    output:
        png=report(
            SUMMARY["png"],
            caption="../report/overview.rst",
            category="Overviews",
            labels={"study": "{study}"},
        ),
        pdf=SUMMARY["pdf"],
    log:
        f"{RESULTS}/logs/plot_study/{{study}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=JOBS.study_memory_mb,
        runtime=lambda wildcards, attempt: 20 * attempt,
    params:
        code=command_digest("study plot"),
        launcher=fork_analysis,
    message:
        "draw the overview of {wildcards.study}"
    shell:
        "{params.launcher} diskstir study plot {input.index:q} {output:q} 2> {log:q}"


DEFAULT_TARGETS.extend(path for study in STUDIES for path in PLAN.summaries(study))
