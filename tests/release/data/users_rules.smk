# A user's rules, with every name that release 95679f0 offers for them.
from diskstir.inputs.sections import Section


class PaperKeys(Section):
    claims: str = "claims.yaml"


rule users_table:
    input:
        runs=study_inputs("single_size", "embryos"),
        code=sources("figures"),
        claims=PLAN.locate(PLAN.section("paper", PaperKeys).claims),
    output:
        f"{RESULTS}/users_table.txt",
    conda:
        ENVIRONMENT
    params:
        code=source_digest("figures"),
        text=PLAN.stage("some text"),
    shell:
        "cp {params.text:q} {output:q}"


DEFAULT_TARGETS.extend(rules.users_table.output)
OPTIONAL_TARGETS.extend([])
