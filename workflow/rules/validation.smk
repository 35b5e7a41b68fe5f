# Three opt-in targets: validation, nbody and model_comparison. See docs/validation.md.
from diskstir.validation import plan as validation_plan

VALIDATION = PLAN.section("validation", validation_plan.ValidationSection)
CASES = validation_plan.reference_cases(PLAN, VALIDATION)
CASE_FILES = [path for summary, runs in CASES.values() for path in (summary, *runs)]
CASE_INDEXES = [PLAN.index(validation_plan.STUDY_PREFIX + case) for case in CASES]
VALIDATION_FILES = []


if CASES:

    rule validation_tables:
        input:
            cases=CASE_FILES,
            indexes=CASE_INDEXES,
            code=command_sources("validate tables"),
        output:
            f"{RESULTS}/validation/errors.json",
            f"{RESULTS}/validation/errors.md",
            report(
                f"{RESULTS}/validation/errors.html",
                caption="../report/validation_errors.rst",
                category="Validation",
                labels={"item": "Errors against N-body"},
            ),
            report(
                f"{RESULTS}/validation/gaps.html",
                caption="../report/validation_gaps.rst",
                category="Validation",
                labels={"item": "Gap round a large body"},
            ),
            report(
                f"{RESULTS}/validation/measures.html",
                caption="../report/validation_measures.rst",
                category="Validation",
                labels={"item": "Collisions and planets"},
            ),
        log:
            f"{RESULTS}/logs/validation_tables.log",
        conda:
            ENVIRONMENT
        params:
            folder=lambda wildcards, output: Path(output[0]).parent,
            code=command_digest("validate tables"),
            launcher=fork_analysis,
        message:
            "tabulate the errors against N-body"
        shell:
            "{params.launcher} diskstir validate tables {params.folder:q} {input.cases:q} 2> {log:q}"

    rule validation_figures:
        input:
            cases=CASE_FILES,
            indexes=CASE_INDEXES,
            code=command_sources("validate figures"),
        output:
            [
                report(
                    f"{RESULTS}/validation/{case}.png",
                    caption="../report/validation_case.rst",
                    category="Validation",
                    labels={"item": f"Case {case}"},
                )
                for case in CASES
            ],
            [f"{RESULTS}/validation/{case}.pdf" for case in CASES],
        log:
            f"{RESULTS}/logs/validation_figures.log",
        conda:
            ENVIRONMENT
        params:
            folder=lambda wildcards, output: Path(output[0]).parent,
            code=command_digest("validate figures"),
            launcher=fork_analysis,
        message:
            "draw the models over the N-body runs"
        shell:
            "{params.launcher} diskstir validate figures {params.folder:q} {input.cases:q} 2> {log:q}"

    VALIDATION_FILES = [*rules.validation_tables.output, *rules.validation_figures.output]
    add_optional("validation", VALIDATION_FILES)


rule validation:
    """The models against every N-body reference."""
    input:
        lambda wildcards: demand(VALIDATION_FILES, "the config has no nbody_ study"),
        f"{RESULTS}/{REPORT}",
    message:
        f"see {RESULTS}/validation, and the report"


include: "own_nbody.smk"
include: "model_comparison.smk"
