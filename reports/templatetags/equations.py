"""Formulas in HTML and CSS. WeasyPrint flattens MathML without a warning.

Inside {% math %}: $S is a variable, _nf or _{nf,off} a subscript, ^2 or ^{g/10} a superscript,
[a|b] a fraction and √[a|b] its root. Only formulas and numbers go inside, never a user's text.
"""

import re

from django import template
from django.template import Context
from django.template.base import Parser, Token
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from stations.display.formatting import in_units
from stations.display.region_rows import REGION_LABELS, density_text
from stations.exposure.rules.limits import W_M2_PER_MW_CM2

register = template.Library()

_FRACTION = r'<span class="fraction"><span>\1</span><span>\2</span></span>'
_RADICAL = (
    '<svg xmlns="http://www.w3.org/2000/svg" class="radical" viewBox="0 0 10 36" role="img" '
    'aria-label="square root of"><title>square root of</title><path d="M0 23l2-2 3 14L9.6 0" '
    'fill="none" stroke="#000" stroke-width="0.8"/></svg>'
)
_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\$([A-Za-z])", r"<i>\1</i>"),
        (r"_\{([^}]*)\}|_([A-Za-z]+)", r"<sub>\1\2</sub>"),
        (r"\^\{([^}]*)\}|\^([0-9])", r"<sup>\1\2</sup>"),
        (r"√\[([^|\]]*)\|([^\]]*)\]", f'<span class="root">{_RADICAL}{_FRACTION}</span>'),
        (r"\[([^|\]]*)\|([^\]]*)\]", _FRACTION),
    )
]


@register.simple_block_tag
def math(content: str) -> SafeString:
    text = " ".join(content.split())
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return mark_safe(text)


def equation(content: SafeString) -> SafeString:
    """Displayed and numbered."""
    return mark_safe(f'<p class="equation">{math(content)}</p>')


class _Equation(template.Node):
    """It is worked in SI, so its result has meters first in any exhibit."""

    def __init__(self, nodelist: template.NodeList) -> None:
        self.nodelist = nodelist

    def render(self, context: Context) -> SafeString:
        with in_units("metric"):
            return equation(self.nodelist.render(context))


@register.tag("equation")
def _parse_equation(parser: Parser, token: Token) -> _Equation:
    nodelist = parser.parse(["endequation"])
    parser.delete_first_token()
    return _Equation(nodelist)


@register.simple_tag(takes_context=True)
def density(context: Context, region: str) -> SafeString:
    """The end of a region's equation. It is bold only if it is the value that is judged."""
    result, limits = context["result"], context["limits"]
    mw_cm2 = context["band"].density_mw_cm2[region]
    text = density_text(mw_cm2, limits)
    if text.startswith("<"):
        return format_html("{}\u00a0mW/cm²", text)
    in_si = density_text(mw_cm2, limits, W_M2_PER_MW_CM2)
    if len(result.bands) == 1 and not result.regions[region].strict_is_worse:
        return format_html("= {}\u00a0W/m² = <b>{}\u00a0mW/cm²</b>", in_si, text)
    return format_html("= {}\u00a0W/m² = {}\u00a0mW/cm²", in_si, text)


@register.simple_tag
def parameter(label: str, symbol: str, formula: str, value: str, unit: str = "") -> SafeString:
    return format_html(
        '<tr><th scope="row">{}</th><td>{}</td><td>{}</td><td>{}</td></tr>',
        label,
        math(symbol),
        math(formula or "given"),
        f"{value} {unit}".strip(),
    )


@register.simple_block_tag(takes_context=True)
def region(context: Context, content: SafeString, name: str, always: bool = False) -> str:
    """What a region is, said for the first band only, and its verdict if there is just one."""
    result = context["result"]
    values = {
        "label": REGION_LABELS[name],
        "content": content,
        "explain": always or context["explain"],
        "region": result.regions[name] if len(result.bands) == 1 else None,
        "limits": context["limits"],
    }
    return render_to_string("reports/documents/parts/region.html", values)
