# A user's run file in REBOUND and in each model that can run it.
OWN = validation_plan.own_case(PLAN, VALIDATION)
OWN_FILES = []


if OWN:
    OWN_FOLDER = f"{RESULTS}/nbody/{OWN.name}"

    rule integrate_bodies:
        input:
            code=command_sources("nbody"),
        output:
            f"{OWN_FOLDER}/nbody.nc",
        log:
            f"{RESULTS}/logs/nbody/{OWN.name}/integrate.log",
        conda:
            ENVIRONMENT
        resources:
            runtime=lambda wildcards, attempt: 720 * attempt,
        params:
            case={"run_file": OWN.setup, "seed": VALIDATION.seed},
            code=command_digest("nbody"),
        message:
            "integrate every body; {log} shows the progress"
        shell:
            "diskstir nbody {params.case[run_file]:q} --seed {params.case[seed]} "
            "-o {output:q} 2> {log:q}"

    rule summarise_bodies:
        input:
            bodies=rules.integrate_bodies.output,
            code=command_sources("validate summarise"),
        output:
            f"{OWN_FOLDER}/{OWN.name}.json",
        log:
            f"{RESULTS}/logs/nbody/{OWN.name}/summarise.log",
        conda:
            ENVIRONMENT
        params:
            code=command_digest("validate summarise"),
        shell:
            "diskstir validate summarise {input.bodies:q} -o {output:q} 2> {log:q}"

    rule model_own_case:
        input:
            kernels=ancient(rules.compile_kernels.output),
        output:
            f"{OWN_FOLDER}/{{model}}.nc",
        log:
            f"{RESULTS}/logs/nbody/{OWN.name}/{{model}}.log",
        wildcard_constraints:
            model="|".join(OWN.run_files),
        conda:
            ENVIRONMENT
        params:
            run_file=lambda wildcards: OWN.run_files[wildcards.model],
            code=PLAN.solver_digest,
        shell:
            "diskstir run {params.run_file:q} -o {output:q} --no-mpi > {log:q} 2>&1"

    rule compare_own_case:
        input:
            case=[
                *rules.summarise_bodies.output,
                *expand(rules.model_own_case.output, model=OWN.run_files),
            ],
            code=command_sources("validate tables", "validate figures"),
        output:
            multiext(f"{OWN_FOLDER}/{OWN.name}", ".png", ".pdf"),
            multiext(f"{OWN_FOLDER}/errors", ".json", ".md", ".html"),
            f"{OWN_FOLDER}/gaps.html",
            f"{OWN_FOLDER}/measures.html",
        log:
            f"{RESULTS}/logs/nbody/{OWN.name}/compare.log",
        conda:
            ENVIRONMENT
        params:
            folder=lambda wildcards, output: Path(output[0]).parent,
            code=command_digest("validate tables", "validate figures"),
        message:
            "compare the models with the N-body run"
        shell:
            "(diskstir validate tables {params.folder:q} {input.case:q} && "
            "diskstir validate figures {params.folder:q} {input.case:q}) 2> {log:q}"

    OWN_FILES = list(rules.compare_own_case.output)


rule nbody:
    """Your own run file in REBOUND, beside the models."""
    input:
        lambda wildcards: demand(
            OWN_FILES, "name a run file, as in --config validation='{run: my.yaml}'"
        ),
