# The paper's debris disks again, with the newer model.
REPEATED = [name for name in PAPER_STUDIES if name + paper_plan.REPEAT_SUFFIX in PLAN.studies]
COMPARED = [*REPEATED, *(name + paper_plan.REPEAT_SUFFIX for name in REPEATED)]
COMPARISON_FILES = []


if REPEATED:

    rule model_comparison_tables:
        input:
            runs=study_inputs(*COMPARED),
            code=command_sources("paper comparison-tables"),
        output:
            f"{RESULTS}/models/comparison.json",
            f"{RESULTS}/models/comparison.md",
            report(
                f"{RESULTS}/models/claims.html",
                caption="../report/model_comparison.rst",
                category="Newer model",
                labels={"item": "Laws and claims"},
            ),
            report(
                f"{RESULTS}/models/shattering_times.html",
                caption="../report/model_comparison.rst",
                category="Newer model",
                labels={"item": "Times to shattering speed"},
            ),
        log:
            f"{RESULTS}/logs/model_comparison_tables.log",
        conda:
            ENVIRONMENT
        params:
            results=lambda wildcards, output: Path(output[0]).parents[1],
            claims=PAPER_VALUES,
            studies=",".join(COMPARED),
            code=command_digest("paper comparison-tables"),
            launcher=fork_analysis,
        message:
            "tabulate the debris disks under both models"
        shell:
            "{params.launcher} diskstir paper comparison-tables {params.results:q} --claims {params.claims:q} "
            "--studies={params.studies:q} 2> {log:q}"

    rule model_comparison_figure:
        input:
            runs=study_inputs(*COMPARED),
            code=command_sources("paper comparison-figure"),
        output:
            report(
                f"{RESULTS}/models/comparison.png",
                caption="../report/model_comparison_figure.rst",
                category="Newer model",
                labels={"item": "Figure"},
            ),
            f"{RESULTS}/models/comparison.pdf",
        log:
            f"{RESULTS}/logs/model_comparison_figure.log",
        conda:
            ENVIRONMENT
        params:
            results=lambda wildcards, output: Path(output[0]).parents[1],
            claims=PAPER_VALUES,
            studies=",".join(COMPARED),
            code=command_digest("paper comparison-figure"),
            launcher=fork_analysis,
        message:
            "draw the debris disks under both models"
        shell:
            "{params.launcher} diskstir paper comparison-figure {params.results:q} --claims {params.claims:q} "
            "--studies={params.studies:q} 2> {log:q}"

    COMPARISON_FILES = [
        *rules.model_comparison_tables.output,
        *rules.model_comparison_figure.output,
    ]
    add_optional("model_comparison", COMPARISON_FILES)


rule model_comparison:
    """The paper's debris disks under kb2001 and ohtsuki2002."""
    input:
        lambda wildcards: demand(COMPARISON_FILES, "the config repeats no study with ohtsuki2002"),
        f"{RESULTS}/{REPORT}",
    message:
        f"see {RESULTS}/models, and the report"
