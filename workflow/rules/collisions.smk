# The opt-in target collisions. See docs/collision-checks.md.
import json

from diskstir.collision_checks import plan as collision_plan

COLLISION_CHECKS = PLAN.section("collision_checks", collision_plan.CollisionChecksSection)
COLLISION_STUDIES = [study for study in collision_plan.STUDIES if study in PLAN.studies]
COLLIDING_CASES = {
    case: (summary, run)
    for case, (summary, runs) in CASES.items()
    for run, key in PLAN.runs(validation_plan.STUDY_PREFIX + case).items()
    if PLAN.simulations[key].run.collisions
}
COLLIDING_FILES = [path for files in COLLIDING_CASES.values() for path in files]
COLLISION_FILES = []


if COLLISION_STUDIES:
    REFERENCES = load_claims(PLAN.locate(COLLISION_CHECKS.claims))

    rule collision_scorecard:
        input:
            runs=study_inputs(*COLLISION_STUDIES),
            cases=COLLIDING_FILES,
            indexes=[PLAN.index(validation_plan.STUDY_PREFIX + case) for case in COLLIDING_CASES],
            code=command_sources("collisions score"),
        output:
            f"{RESULTS}/collisions/scorecard.md",
            f"{RESULTS}/collisions/scorecard.json",
            report(
                f"{RESULTS}/collisions/scorecard.html",
                caption="../report/collisions_scorecard.rst",
                category="Collisions",
                labels={"item": "Scorecard"},
            ),
        log:
            f"{RESULTS}/logs/collision_scorecard.log",
        conda:
            ENVIRONMENT
        params:
            results=lambda wildcards, output: Path(output[0]).parents[1],
            claims=PLAN.stage(REFERENCES.as_json()),
            notes=PLAN.stage(json.dumps(COLLISION_CHECKS.nbody_notes, sort_keys=True)),
            studies=",".join(COLLISION_STUDIES),
            code=command_digest("collisions score"),
            launcher=fork_analysis,
        message:
            "write the scorecard of the collisions"
        shell:
            "{params.launcher} diskstir collisions score {params.results:q} {input.cases:q} --claims {params.claims:q} "
            "--notes {params.notes:q} --studies={params.studies:q} 2> {log:q}"

    COLLISION_FILES.extend(rules.collision_scorecard.output)
    for family, (needed, titles) in collision_plan.FAMILIES.items():
        present = [study for study in needed if study in PLAN.studies]
        if not present:
            continue
        stems = {name: f"{RESULTS}/collisions/{name}" for name in titles}
        COLLISION_FILES.extend(
            expand("{stem}.{kind}", stem=stems.values(), kind=["png", "pdf"])
        )

        rule:
            name:
                f"collision_figures_{family}"
            input:
                runs=study_inputs(*present),
                code=command_sources("collisions figures", family=family),
            output:
                [
                    report(
                        f"{stem}.png",
                        caption=f"../report/collisions_{name}.rst",
                        category="Collisions",
                        labels={"item": titles[name]},
                    )
                    for name, stem in stems.items()
                ],
                [f"{stem}.pdf" for stem in stems.values()],
            log:
                f"{RESULTS}/logs/collision_figures_{family}.log",
            conda:
                ENVIRONMENT
            params:
                results=lambda wildcards, output: Path(output[0]).parents[1],
                family=family,
                claims=PLAN.stage(REFERENCES.as_json("tolerance", "note")),
                studies=",".join(present),
                code=command_digest("collisions figures", family=family),
                launcher=fork_analysis,
            message:
                "draw the collision figures of {params.family}"
            shell:
                "{params.launcher} diskstir collisions figures {params.results:q} {params.family:q} "
                "--claims {params.claims:q} --studies={params.studies:q} 2> {log:q}"

    if COLLIDING_CASES:

        rule collision_nbody_figures:
            input:
                cases=COLLIDING_FILES,
                code=command_sources("validate figures"),
            output:
                [
                    report(
                        f"{RESULTS}/collisions/nbody/{case}.png",
                        caption="../report/collisions_nbody.rst",
                        category="Collisions",
                        labels={"item": f"N-body: {case}"},
                    )
                    for case in COLLIDING_CASES
                ],
                [f"{RESULTS}/collisions/nbody/{case}.pdf" for case in COLLIDING_CASES],
            log:
                f"{RESULTS}/logs/collision_nbody_figures.log",
            conda:
                ENVIRONMENT
            params:
                folder=lambda wildcards, output: Path(output[0]).parent,
                code=command_digest("validate figures"),
                launcher=fork_analysis,
            message:
                "draw the collision runs over the N-body runs"
            shell:
                "{params.launcher} diskstir validate figures {params.folder:q} {input.cases:q} 2> {log:q}"

        COLLISION_FILES.extend(rules.collision_nbody_figures.output)
        add_optional("collisions", COLLISION_FILES)


rule collisions:
    """Runs with collisions against exact solutions, N-body runs and published results."""
    input:
        lambda wildcards: demand(COLLISION_FILES, "the config has no collisions_ study"),
        f"{RESULTS}/{REPORT}",
    message:
        f"see {RESULTS}/collisions, and the report"
