report: "../report/workflow.rst"


rule contents:
    """Everything but the report."""
    input:
        PLAN.files_of_runs(STUDIES),
        report_contents,
    message:
        f"the results are in {RESULTS}"


rule make_report:
    """A job, so that the report is made whenever, and only when, its contents change."""
    input:
        contents=report_contents,
        captions=sorted(map(str, (ROOT / "workflow" / "report").glob("*.rst"))),
        style=ROOT / "workflow" / "report" / "style.css",
    output:
        f"{RESULTS}/{REPORT}",
    log:
        f"{RESULTS}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        # Functions of input, which Snakemake does not track: the contents already cover them.
        config=lambda wildcards, input: same_config(PLAN),
        snakefile=lambda wildcards, input: str(ROOT / "Snakefile"),
    message:
        "write {output}"
    shell:
        "python -m snakemake {input.contents:q} --snakefile {params.snakefile:q} --nolock "
        "--profile none --config {params.config:q} --report-stylesheet {input.style:q} "
        "--report {output:q}.partial.html > {log:q} 2>&1 "
        "&& mv {output:q}.partial.html {output:q}"
