"""Today's public interface, described in the form of data/interface.json.

That file describes release 95679f0, and is never made again.
"""

import dataclasses
import importlib
import inspect
import json
import re
from pathlib import Path

import typer

from diskstir.cli.registry import SUBCOMMANDS

ROOT = Path(__file__).parents[2]
DATA = Path(__file__).parent / "data"


def find(name):
    """The object called `module:name` or `module:Class.member`."""
    module, _, path = name.partition(":")
    found = importlib.import_module(module)
    for part in path.split("."):
        if part in getattr(found, "__dataclass_fields__", ()):
            return found.__dataclass_fields__[part]
        if part in getattr(found, "__pydantic_fields__", ()):
            return found.__pydantic_fields__[part]
        found = getattr(found, part)
    return found


def parameters(function):
    """For each parameter, its position (None if it is keyword-only) and whether it is required."""
    if isinstance(function, dataclasses.Field) or not callable(function):
        return None
    return {
        name: [None if one.kind is one.KEYWORD_ONLY else place, one.default is one.empty]
        for place, (name, one) in enumerate(inspect.signature(function).parameters.items())
        if one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)
    }


def commands():
    """For each subcommand, its flags, and its arguments as <1>, <2> and so on."""
    found = {}
    for name, subcommand in SUBCOMMANDS.items():
        module = importlib.import_module(subcommand.module)
        app = getattr(module, "app", None)
        if app is None:
            app = typer.Typer()
            app.command()(module.command)
        command = typer.main.get_command(app)
        for step, each in getattr(command, "commands", {"": command}).items():
            options = [one for one in each.params if one.param_type_name == "option"]
            flags = [flag for one in options for flag in (*one.opts, *one.secondary_opts)]
            flags += [f"<{n + 1}>" for n in range(len(each.params) - len(options))]
            found[f"{name} {step}".strip()] = sorted(f for f in flags if "completion" not in f)
    return found


def keys(schema_name):
    """The dotted keys of a run file or a config, from the schema that a test keeps current."""
    schema = json.loads((ROOT / f"workflow/schemas/{schema_name}.schema.json").read_text())

    def below(node, path):
        if isinstance(node, list):
            for item in node:
                yield from below(item, path)
        elif isinstance(node, dict):
            if "$ref" in node:
                name = node["$ref"].rpartition("/")[2]
                yield from below({} if name == "Run" else schema["$defs"][name], path)
            for key, child in node.get("properties", {}).items():
                yield path + key
                yield from below(child, f"{path}{key}.")
            for word in node.keys() - {"properties", "$defs"}:
                yield from below(node[word], path)

    return sorted(set(below(schema, "")))


def make_targets():
    lines = re.findall(r"^([a-z][a-z_ -]*):(?!=)", (ROOT / "Makefile").read_text(), re.MULTILINE)
    return sorted(" ".join(lines).split())
