"""JSON schemas of the run file and the config, from the typed models, for editors.

The models read more spellings than a schema can list, so a schema checks keys and not values.
"""

import json
import sys
from pathlib import Path
from typing import Any

from diskstir.inputs.run import Run
from diskstir.sweeps.config import Config

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def schema_texts() -> dict[str, str]:
    """Return each schema file's name and content."""
    run, config = (_as_typed(model.model_json_schema()) for model in (Run, Config))
    config["$defs"] |= run["$defs"] | {"Run": {key: run[key] for key in run if key != "$defs"}}
    # An axis may supply any key, so a base needs none.
    config = _without_required(config)
    study = config["$defs"]["Study"]["properties"]
    study["base"] |= {"$ref": "#/$defs/Run"}
    study["axes"]["additionalProperties"] = {
        "if": {"type": "object", "not": {"required": ["start"]}},
        "then": {"$ref": "#/$defs/Axis"},
    }
    config["properties"]["bases"]["additionalProperties"] = {"$ref": "#/$defs/Run"}
    config["properties"] |= {key: study[key] for key in ("base", "axes", "zip", "ranks")}
    return {"run.schema.json": _text(run), "config.schema.json": _text(config)}


def _text(schema: dict[str, Any]) -> str:
    return json.dumps({"$schema": _DIALECT} | schema, indent=1, ensure_ascii=False) + "\n"


def _without_required(schema: dict[str, Any]) -> dict[str, Any]:
    sections = {
        name: {key: value for key, value in section.items() if key != "required"}
        for name, section in schema["$defs"].items()
    }
    return schema | {"$defs": sections}


def _as_typed(schema: dict[str, Any]) -> dict[str, Any]:
    """Keep the keys, the descriptions and the nesting; a value may be written in any short form."""
    kept: dict[str, Any] = {
        key: schema[key] for key in ("description", "required") if key in schema
    }
    for key in ("$defs", "properties"):
        if key in schema:
            kept[key] = {name: _as_typed(inner) for name, inner in schema[key].items()}
    for key in ("items", "additionalProperties"):
        if key in schema:
            kept[key] = _as_typed(schema[key]) if isinstance(schema[key], dict) else schema[key]
    if "$ref" in schema:
        kept["$ref"] = schema["$ref"]
    for choice in schema.get("anyOf", ()):
        kept = _as_typed(choice) | kept
    return kept


if __name__ == "__main__":
    for file, text in schema_texts().items():
        Path(sys.argv[1], file).write_text(text, encoding="utf-8")
