"""A MkDocs hook that typesets equations as MathML, which browsers show without any download."""

import html
import logging
import re

from latex2mathml.converter import convert

_LOG = logging.getLogger("mkdocs.hooks.mathml")
# As pymdownx.arithmatex marks them.
_EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_CODE = re.compile(r"<code\b.*?</code>", re.DOTALL)


def on_page_content(content, page, **_):
    """Replace each equation. One that cannot be typeset fails a strict build, by a warning."""

    def typeset(found):
        tag, latex = found[1], html.unescape(found[2])
        mathml = _mathml(latex, "block" if tag == "div" else "inline")
        if unknown := re.findall(r"\\[A-Za-z]+|&(?=</mi>)", mathml):
            _LOG.warning("%s: cannot typeset %s in %s", page.file.src_uri, unknown[0], latex)
        return f'<{tag} class="equation">{mathml}</{tag}>'

    content = _EQUATION.sub(typeset, content)
    if stray := re.search(r"\$.{0,60}", _CODE.sub("", content)):
        _LOG.warning("%s: not read as an equation: %s", page.file.src_uri, stray[0])
    return content


def _mathml(latex, display):
    # The converter knows no `aligned`, and leaves a lone upright letter in italics.
    latex = latex.replace("{aligned}", "{align*}")
    latex = re.sub(r"\\mathrm(\{\w\})", r"{\\text\1}", latex)
    # Browsers would space bars and slashes as they do a plus sign, and stretch the bars.
    tight = r'<mo stretchy="false" lspace="0" rspace="0">\1</mo>'
    mathml = convert(latex, display=display)
    return re.sub(r'<mo(?: stretchy="false")?>(&#x0007C;|&#x0002F;)</mo>', tight, mathml)
