"""Finds and runs the examples of a Markdown page.

python          run, in one namespace for the page
bash, sh        run; `make` and `snakemake` as dry runs
yaml, json, csv parsed, a whole run also checked, and saved if the fence has title="NAME"
output          what the Python block before it prints, with numbers good to 3%
text, math ...  not examples

`<!-- not run: REASON -->` above a fence exempts it from running, though not from being checked.
A picture shown as `pictures/PAGE/NAME.png` is the `NAME.png` that the page's examples write.
"""

import io
import json
import os
import re
import shlex
import subprocess
import textwrap
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pytest

from diskstir import load_run
from diskstir.cli import main
from diskstir.inputs.documents import parse_document

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_FENCE = re.compile(
    r"^(?: *<!-- not run: (?P<reason>[^\n]+) -->\n+)?(?P<indent> *)```(?P<language>\w*)"
    r'(?: title="(?P<title>[^"]+)")?[^\n]*\n(?P<code>.*?)^(?P=indent)```$',
    re.MULTILINE | re.DOTALL,
)
_SHELLS = ("bash", "sh")
_PROSE = ("text", "math", "mermaid", "bibtex")
_NEEDS_ONE_SHELL = re.compile(r"^(for|if|while|export|cd) |^\w+=\S*$|<<", re.MULTILINE)
_STAND_INS = """
make() { command make -n "$@"; }
snakemake() { command snakemake -n "$@"; }
pytest() { command pytest --collect-only "$@"; }
"""
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
_INSTALLS = re.compile(r"\b(pip3?|apt(-get)?|conda|git) (install|clone|env)\b")


@dataclass
class Block:
    place: str
    language: str
    code: str
    title: str | None
    reason: str | None


def blocks(text, name):
    return [
        Block(
            f"{name}:{text.count(chr(10), 0, found.start('code'))}",
            found["language"],
            textwrap.dedent(found["code"]),
            found["title"],
            found["reason"],
        )
        for found in _FENCE.finditer(text)
    ]


def without_blocks(text):
    return _FENCE.sub("", text)


def pictures(page):
    """The pictures that a page shows from its own examples."""
    shown = re.findall(r"!\[[^\]]*\]\((pictures/[^)]+)\)", page.read_text(encoding="utf-8"))
    return [page.parent / path for path in shown]


def run_blocks(page_blocks):
    """In the working directory, which ends up holding what the examples write."""
    for block in page_blocks:
        if block.title:
            Path(block.title).parent.mkdir(parents=True, exist_ok=True)
            Path(block.title).write_text(block.code, encoding="utf-8")
    namespace, printed = {}, io.StringIO()
    for block in page_blocks:
        try:
            if block.language == "output":
                _compare_output(block.code, printed.getvalue())
            elif block.language == "python":
                with redirect_stdout(io.StringIO()) as printed:
                    _run_block(block, namespace)
            else:
                _run_block(block, namespace)
        except Exception as error:
            error.add_note(f"in the example at {block.place}")
            raise


def _compare_output(shown, printed):
    words = [_NUMBER.sub("#", text).split() for text in (shown, printed)]
    numbers = [[float(one) for one in _NUMBER.findall(text)] for text in (shown, printed)]
    assert words[0] == words[1], printed
    assert numbers[0] == pytest.approx(numbers[1], rel=0.03), printed


def _run_block(block, namespace):
    if block.language == "python":
        code = compile(block.code, block.place, "exec")
        if not block.reason:
            exec(code, namespace)
    elif block.language in _SHELLS:
        _run_commands(block)
    elif block.language in ("yaml", "json"):
        data = parse_document(block.code, block.place)
        if not block.reason and {"star", "grid", "populations", "times"} <= set(data):
            load_run(data, origin=block.place)
        if block.language == "json":
            json.loads(block.code)
    else:
        known = block.language in (*_PROSE, "csv") or block.reason or block.title
        assert known, f"a block of unknown kind {block.language!r}; name it bash, python or text"


def _run_commands(block):
    script = block.code.replace("\\\n", " ")
    if block.reason:
        _shell(script, "-n")
        for line in script.splitlines():
            _check_flags(line)
    elif _INSTALLS.search(script):
        raise AssertionError("an example that installs needs <!-- not run: REASON -->")
    elif _NEEDS_ONE_SHELL.search(script):
        _shell(script)
    else:
        for line in script.splitlines():
            words = shlex.split(line, comments=True)
            # Snakemake would take over this process's signals and logging.
            is_sweep = words[1:2] == ["sweep"] and "--check" not in words
            needs_shell = is_sweep or re.search(r"[|&;<>$*]", " ".join(words))
            if words[:1] == ["diskstir"] and not needs_shell:
                assert main(words[1:]) == 0, line
            elif words:
                _shell(line)


def _shell(script, *flags):
    # The test's own environment is already active.
    script = re.sub(r"(source|\.) \.venv/bin/activate", ":", script).replace(".venv/bin/", "")
    # A `make test` above us would pass its own flags down.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    command = ["bash", "-eo", "pipefail", *flags, "-c", _STAND_INS + script]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=280)
    assert done.returncode == 0, f"{script}\n{done.stdout[-2000:]}{done.stderr[-2000:]}"


def _check_flags(line):
    """A command that is not run must still name a subcommand and flags that exist."""
    found = re.search(r"(?:^|[ /])diskstir ([a-z]+)\b([^#|&;]*)", line.split(" #")[0])
    if not found or re.search(r"\b(cd|clone|install|activate) ", line[: found.start() + 1]):
        return
    with redirect_stdout(io.StringIO()) as printed:
        assert main([found[1], "--help"]) == 0, line
    for flag in re.findall(r" (--?[a-z][\w-]*)", found[2].split(" -- ")[0]):
        assert re.search(rf"{flag}\b", printed.getvalue()), f"{line}: no flag {flag}"
