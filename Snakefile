from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/runs.smk"


if PLAN.config.summaries:

    include: "workflow/rules/summaries.smk"


# These check their own sections of the config as they are read.
with short_errors():
    for name in RULE_FILES:

        include: f"workflow/rules/{name}.smk"


include: "workflow/rules/report.smk"


rule all:
    """Everything that the config asks for, and the report."""
    default_target: True
    input:
        PLAN.files_of_runs(STUDIES),
        report_contents,
        rules.make_report.output,
    message:
        f"the results are in {RESULTS}; open {REPORT} there"
