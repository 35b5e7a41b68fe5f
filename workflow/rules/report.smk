# The report's first page, which workflow.rst takes in. It exists while make_report runs.
FRONT_PAGE = Path(PLAN.store, "front_page.html").absolute()
config["front_page"] = FRONT_PAGE.as_uri() if FRONT_PAGE.exists() else None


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
        metadata=ROOT / "workflow" / "report" / "metadata.yaml",
        code=command_sources("study front-page"),
    output:
        f"{RESULTS}/{REPORT}",
    log:
        f"{RESULTS}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=command_digest("study front-page"),
        results=lambda wildcards, output: Path(output[0]).parent,
        # Functions of input, which Snakemake does not track: the contents already cover them.
        config=lambda wildcards, input: same_config(PLAN),
        front_page=lambda wildcards, input: str(FRONT_PAGE),
        snakefile=lambda wildcards, input: str(ROOT / "Snakefile"),
    message:
        "write {output}"
    shell:
        "diskstir study front-page {params.results:q} {params.front_page:q} 2> {log:q} && "
        "python -m snakemake {input.contents:q} --snakefile {params.snakefile:q} --nolock "
        "--profile none --config {params.config:q} --report-stylesheet {input.style:q} "
        "--report-metadata {input.metadata:q} --report {output:q}.partial.html >> {log:q} 2>&1 "
        "&& mv {output:q}.partial.html {output:q} && rm {params.front_page:q}"
