# From the paper's runs to its fits, scorecard and figures.
from diskstir.paper import plan as paper_plan
from diskstir.paper.claims import load_claims

CLAIMS = load_claims(PLAN.locate(PLAN.section("paper", paper_plan.PaperSection).claims))
# Figures mark the paper's values alone, so a new tolerance or note leaves them as they are.
PAPER_VALUES = PLAN.stage(CLAIMS.as_json("tolerance", "note"))
PAPER_STUDIES = [study for study in paper_plan.STUDIES if study in PLAN.studies]


rule scorecard:
    """The fits too, as both read the same runs."""
    input:
        runs=study_inputs(*PAPER_STUDIES),
        code=command_sources("paper score"),
    output:
        f"{RESULTS}/scorecard.md",
        f"{RESULTS}/scorecard.json",
        f"{RESULTS}/fits/power_laws.json",
        f"{RESULTS}/fits/shattering_times.json",
        report(
            f"{RESULTS}/scorecard.html",
            caption="../report/scorecard.rst",
            category="Scorecard",
            labels={"table": "Each claim of the paper"},
        ),
        report(
            f"{RESULTS}/fits/power_laws.html",
            caption="../report/paper_fits.rst",
            category="Fits",
            labels={"study": "The paper's power laws"},
        ),
        report(
            f"{RESULTS}/fits/shattering_times.html",
            caption="../report/shattering_times.rst",
            category="Fits",
            labels={"study": "Times to shattering speed"},
        ),
    log:
        f"{RESULTS}/logs/scorecard.log",
    conda:
        ENVIRONMENT
    params:
        results=lambda wildcards, output: Path(output[0]).parent,
        claims=PLAN.stage(CLAIMS.as_json()),
        studies=",".join(PAPER_STUDIES),
        code=command_digest("paper score"),
        launcher=fork_analysis,
    message:
        "fit the paper's laws and write the scorecard"
    shell:
        "{params.launcher} diskstir paper score {params.results:q} --claims {params.claims:q} "
        "--studies={params.studies:q} 2> {log:q}"


DEFAULT_TARGETS.extend(rules.scorecard.output)


for family, (needed, titles) in paper_plan.FAMILIES.items():
    present = [study for study in needed if study in PLAN.studies]
    stems = {number: f"{RESULTS}/figures/fig{number:02}" for number in titles}
    DEFAULT_TARGETS.extend(expand("{stem}.{kind}", stem=stems.values(), kind=["png", "pdf"]))

    rule:
        name:
            f"figures_{family}"
        input:
            runs=study_inputs(*present),
            code=command_sources("paper figures", family=family),
        output:
            [
                report(
                    f"{stem}.png",
                    caption=f"../report/fig{number:02}.rst",
                    category="Figures",
                    labels={"figure": f"{number:02}", "subject": titles[number]},
                )
                for number, stem in stems.items()
            ],
            [f"{stem}.pdf" for stem in stems.values()],
        log:
            f"{RESULTS}/logs/figures_{family}.log",
        conda:
            ENVIRONMENT
        params:
            results=lambda wildcards, output: Path(output[0]).parents[1],
            family=family,
            claims=PAPER_VALUES,
            studies=",".join(present),
            code=command_digest("paper figures", family=family),
            launcher=fork_analysis,
        message:
            "draw the figures of {params.family}"
        shell:
            "{params.launcher} diskstir paper figures {params.results:q} {params.family:q} "
            "--claims {params.claims:q} --studies={params.studies:q} 2> {log:q}"
