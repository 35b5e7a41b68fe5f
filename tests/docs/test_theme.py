"""What the site's build adds to MkDocs: equations without a network, and plain docstrings."""

import runpy
from types import SimpleNamespace

import pytest
from docs.examples import ROOT

markdown = pytest.importorskip("markdown")
griffe = pytest.importorskip("griffe")


def typeset(text):
    hook = runpy.run_path(str(ROOT / "docs/theme/mathml.py"))["on_page_content"]
    settings = {"pymdownx.arithmatex": {"generic": True}}
    content = markdown.markdown(text, extensions=list(settings), extension_configs=settings)
    return hook(content, page=SimpleNamespace(file=SimpleNamespace(src_uri="page.md")))


def test_equations_become_mathml_and_code_stays(caplog):
    page = typeset("If $e < i_k$, `$HOME` holds\n\n$$\n\\frac{a}{b}\n$$\n")
    assert page.count("<math") == 2
    assert "<msub><mi>i</mi><mi>k</mi></msub>" in page
    assert 'display="block"><mrow><mfrac>' in page
    assert "<code>$HOME</code>" in page
    assert not caplog.records


def test_aligned_equations_become_rows(caplog):
    page = typeset("$$\n" r"\begin{aligned} a &= b \\ c &= \mathrm{d}x \end{aligned}" "\n$$\n")
    assert page.count("<mtr>") == 2
    assert "<mtext>d</mtext>" in page
    assert not caplog.records


@pytest.mark.parametrize("text", [r"$\nonsense{x}$", "$a & b$", "An unclosed $x^2."])
def test_a_broken_equation_warns(text, caplog):
    typeset(text)
    assert [record.levelname for record in caplog.records] == ["WARNING"]


def test_a_docstring_keeps_its_formula_and_its_one_return_value():
    extension = runpy.run_path(str(ROOT / "docs/theme/docstrings.py"))["PlainDocstrings"]()
    text = "Q*_D over Q*_D, as `a * b`.\n\nReturns\n-------\nYears, along\nthe annuli."
    function = griffe.Function("f", docstring=griffe.Docstring(text))
    extension.on_instance(obj=function)
    summary, returns = function.docstring.parse("numpy")
    assert markdown.markdown(summary.value) == "<p>Q*_D over Q*_D, as <code>a * b</code>.</p>"
    (value,) = returns.value
    assert value.description.strip() == "Years, along the annuli."
