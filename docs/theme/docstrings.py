"""A griffe extension that shows docstrings, which are written for `help()`, faithfully."""

import re

import griffe

_CODE = r"(`+).*?\1|^ *(?:>>>|\.\.\.) .*$|^\*+\w+$"
# Outside code, these marks belong to formulae such as Q*_D, not to Markdown.
_CODE_OR_MARK = re.compile(_CODE + r"|(?P<mark>\*|(?<!\w)_|_(?!\w))", re.M)
_RETURNS = re.compile(r"^Returns\n-+\n(?P<text>(?:\S.*\n?)+)(?=\n|\Z)", re.M)


class PlainDocstrings(griffe.Extension):
    def on_instance(self, *, obj, **_):
        if not obj.docstring:
            return
        text = _CODE_OR_MARK.sub(_escaped, obj.docstring.value)
        obj.docstring.value = _RETURNS.sub(_one_value, text)


def _escaped(found):
    return f"\\{found[0]}" if found["mark"] else found[0]


def _one_value(found):
    """Our Returns sections are sentences, each line of which griffe would take for a type."""
    return f"Returns\n-------\n:\n    {' '.join(found['text'].split())}\n"
