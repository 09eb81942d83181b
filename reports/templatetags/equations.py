"""Formulas in HTML and CSS. WeasyPrint flattens MathML without a warning.

Inside {% math %}: $S is a variable, _nf or _{nf,off} a subscript, ^2 or ^{g/10} a superscript,
[a|b] a fraction and √[a|b] its root. A fraction is stacked only in an {% equation %}.
Only formulas and numbers go inside, never a user's text.
"""

import re

from django import template
from django.template import Context
from django.template.base import Parser, Token
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from stations.display.formatting import in_units

register = template.Library()

_FRACTION = r'<span class="fraction"><span>\1</span><span>\2</span></span>'
_RADICAL = (
    '<svg xmlns="http://www.w3.org/2000/svg" class="radical" viewBox="0 0 10 36" role="img" '
    'aria-label="square root of"><title>square root of</title><path d="M0 23l2-2 3 14L9.6 0" '
    'fill="none" stroke="#000" stroke-width="0.8"/></svg>'
)
_OVER = r"\[([^|\]]*)\|([^\]]*)\]"
_ONE_TERM = re.compile(r"((sin|cos|tan) )?([\d.,]+°?|\$\w+|α)|tan \([^()]*\)")


def _with_scripts(notation: str) -> str:
    text = re.sub(r"[ \n]+", " ", notation).strip().replace(" × ", "×")
    text = re.sub(r"\([^()]*\)|\[[^]]*\]", lambda inner: inner[0].replace(" − ", "−"), text)
    text = re.sub(r"_\{([^}]*)\}|_([A-Za-z]+)", r"<sub>\1\2</sub>", text)
    return re.sub(r"\^\{([^}]*)\}|\^(2)", r"<sup>\1\2</sup>", text)


def _with_a_slash(fraction: re.Match[str]) -> str:
    root, above, below = fraction.groups()
    above = f"({above})" if re.search("[+−]", above) else above
    written = f"{above}/{below}" if _ONE_TERM.fullmatch(below) else f"{above}/({below})"
    return f"√({written})" if root else written


def _in_line(notation: str) -> SafeString:
    """Inline formulas have no italics, which would cost a tenth of an exhibit's render time."""
    text = _with_scripts(re.sub(f"(√?){_OVER}", _with_a_slash, notation).replace("^2", "²"))
    return mark_safe(text.replace("$", ""))


def _displayed(notation: str) -> str:
    text = re.sub(r"\$([A-Za-z])", r"<i>\1</i>", _with_scripts(notation)).replace("</i><i>", "")
    text = re.sub(f"√{_OVER}", f'<span class="root">{_RADICAL}{_FRACTION}</span>', text)
    return re.sub(_OVER, _FRACTION, text)


@register.simple_block_tag
def math(content: str) -> SafeString:
    return _in_line(content)


@register.filter
def formula(notation: str) -> SafeString:
    return _in_line(escape(notation))


class _Equation(template.Node):
    """A numbered equation, or an inline one if `in_table` is set. It always prints meters first."""

    def __init__(self, nodelist: template.NodeList) -> None:
        self.nodelist = nodelist

    def render(self, context: Context) -> SafeString:
        with in_units("metric"):
            content = self.nodelist.render(context)
        if context.get("in_table"):
            return mark_safe(f"<p>{_in_line(content)}</p>")
        return mark_safe(f'<p class="equation">{_displayed(content)}</p>')


@register.tag("equation")
def _parse_equation(parser: Parser, token: Token) -> _Equation:
    nodelist = parser.parse(["endequation"])
    parser.delete_first_token()
    return _Equation(nodelist)
