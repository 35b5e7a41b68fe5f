# A catalogue of observed belts, a job for each. See docs/infer.md.
from diskstir.inference.plan import BeltJobs

BELTS = BeltJobs(PLAN)
INFER = f"{RESULTS}/infer"
SOLVED = f"{INFER}/.solved"
SOLVED_BELTS = [f"{SOLVED}/{belt}.json" for belt in BELTS.tasks]
INFER_FILES = []


if BELTS.tasks:

    wildcard_constraints:
        belt=r"[A-Za-z0-9][\w.-]*",

    rule infer_belt:
        input:
            kernels=ancient(rules.compile_kernels.output),
        output:
            f"{SOLVED}/{{belt}}.json",
        log:
            f"{RESULTS}/logs/infer_belt/{{belt}}.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=lambda wildcards, attempt: 1500 * attempt,
            runtime=lambda wildcards, attempt: 15 * attempt,
        params:
            task=lambda wildcards: BELTS.tasks[wildcards.belt],
            code=command_digest("belts solve"),
            launcher=fork_solver,
        message:
            "solve the belt {wildcards.belt}"
        shell:
            "{params.launcher} diskstir belts solve {params.task:q} {output:q} 2> {log:q}"

    rule draw_belt:
        input:
            solved=rules.infer_belt.output,
            code=command_sources("belts draw"),
        output:
            report(
                f"{INFER}/figures/{{belt}}.png",
                caption="../report/belt_region.rst",
                category="Belts",
                subcategory="Allowed regions",
                labels={"belt": "{belt}"},
            ),
            f"{INFER}/figures/{{belt}}.pdf",
        log:
            f"{RESULTS}/logs/draw_belt/{{belt}}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            code=command_digest("belts draw"),
            launcher=fork_analysis,
        message:
            "draw the belt {wildcards.belt}"
        shell:
            "{params.launcher} diskstir belts draw {input.solved:q} {output:q} 2> {log:q}"

    rule draw_belts:
        input:
            solved=SOLVED_BELTS,
            code=command_sources("belts overview"),
        output:
            report(
                f"{INFER}/overview.png",
                caption="../report/belt_overview.rst",
                category="Belts",
                subcategory="Catalogue",
                labels={"item": "Overview"},
            ),
            f"{INFER}/overview.pdf",
        log:
            f"{RESULTS}/logs/draw_belts.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            index=BELTS.index,
            folder=lambda wildcards, input: Path(input.solved[0]).parent,
            code=command_digest("belts overview"),
            launcher=fork_analysis,
        message:
            "draw the overview of the belts"
        shell:
            "{params.launcher} diskstir belts overview {params.index:q} {params.folder:q} {output:q} 2> {log:q}"

    rule tabulate_belts:
        """Also keeps runs/ in step: a belt has a run file only if it has a solution."""
        input:
            solved=SOLVED_BELTS,
            code=command_sources("belts table"),
        output:
            f"{INFER}/belts.csv",
            report(
                f"{INFER}/belts.html",
                caption="../report/belt_table.rst",
                category="Belts",
                subcategory="Catalogue",
                labels={"item": "Table"},
            ),
        log:
            f"{RESULTS}/logs/tabulate_belts.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            index=BELTS.index,
            folder=lambda wildcards, input: Path(input.solved[0]).parent,
            code=command_digest("belts table"),
            launcher=fork_analysis,
        message:
            "tabulate the belts"
        shell:
            "{params.launcher} diskstir belts table {params.index:q} {params.folder:q} {output:q} 2> {log:q}"

    INFER_FILES = [*rules.tabulate_belts.output, *rules.draw_belts.output]
    INFER_FILES += expand(rules.draw_belt.output, belt=BELTS.tasks)
    DEFAULT_TARGETS.extend(INFER_FILES)


rule infer:
    """The bodies that stir each belt of the config's catalogue."""
    input:
        lambda wildcards: demand(
            INFER_FILES, "the config has no infer section; see config/examples/belts.yaml"
        ),
    message:
        f"the belts are in {INFER}"
