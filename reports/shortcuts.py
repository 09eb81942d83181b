"""Shorter ways through WeasyPrint's most trodden paths. They change no page's layout.

These reach into the library, which is why pyproject.toml holds it to one major version.
"""

import re
from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import lru_cache
from importlib import import_module
from operator import itemgetter
from typing import Any

_LINES_KEPT, _SHAPES_KEPT = 6000, 1500  # those of a few exhibits
_PLACING_LETTERS = {"dx", "dy", "letter-spacing", "rotate", "textLength"}
# All that breaking and measuring a line reads from its style, beside the font's family.
TEXT_PROPERTIES = (
    "direction",
    "font_feature_settings",
    "font_kerning",
    "font_language_override",
    "font_size",
    "font_stretch",
    "font_style",
    "font_variant_alternates",
    "font_variant_caps",
    "font_variant_east_asian",
    "font_variant_ligatures",
    "font_variant_numeric",
    "font_variant_position",
    "font_variation_settings",
    "font_weight",
    "hyphenate_character",
    "hyphenate_limit_chars",
    "hyphenate_limit_zone",
    "hyphens",
    "lang",
    "letter_spacing",
    "overflow_wrap",
    "tab_size",
    "text_decoration_line",
    "white_space",
    "word_break",
    "word_spacing",
)
_text_properties = itemgetter(*TEXT_PROPERTIES)


def _font(style: Any) -> tuple[Any, ...]:
    return style.font_config, *style["font_family"], _text_properties(style)


def _remembering(split_first_line: Callable[..., Any]) -> Callable[..., Any]:
    """A table measures each word several times, and most lines are those of the last exhibit."""
    known: OrderedDict[object, tuple[Any, ...]] = OrderedDict()

    def split(text: str, style: Any, context: Any, *args: Any, **kwargs: Any) -> Any:
        key = text, _font(style), args, *kwargs.items()
        try:
            found = known.get(key)
        except TypeError:  # a value that cannot be a key, such as the set of a text's underlines
            return split_first_line(text, style, context, *args, **kwargs)
        if found:
            known.move_to_end(key)
        else:
            found = known[key] = split_first_line(text, style, context, *args, **kwargs)
            if len(known) > _LINES_KEPT:
                known.popitem(last=False)
        # Drawing changes a layout, so each caller gets its own.
        layout = object.__new__(type(found[0]))
        layout.__dict__.update(found[0].__dict__)
        return layout, *found[1:]

    return split


def _reusing_shapes(reactivate: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    """Pango shapes a line again to draw it. No exhibit cuts one short, so it can be shared."""
    known: OrderedDict[object, dict[str, Any]] = OrderedDict()

    def reuse(layout: Any, style: Any) -> None:
        if style["text_decoration_line"] != "none" or layout.justification_spacing:
            return reactivate(layout, style)
        key = layout.text, _font(style)
        if shaped := known.get(key):
            known.move_to_end(key)
            vars(layout).update(shaped, style=style)
            return None
        reactivate(layout, style)
        known[key] = {"layout": layout.layout, "language": layout.language}
        if len(known) > _SHAPES_KEPT:
            known.popitem(last=False)
        return None

    return reuse


class _Label(str):
    """SVG text is laid out and drawn a letter at a time. This is all one letter."""

    def __iter__(self) -> Iterator[str]:
        yield str(self)


def _label_of(node: Any) -> str | None:
    text: str | None = node._etree_node.text
    by_letter = not _PLACING_LETTERS.isdisjoint(node.attrib) or " " in node.get("x", "")
    return _Label(text) if text and not by_letter else text


def _with_plain_rules(draw_border: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    """The rule under a table's cell is a rectangle, where WeasyPrint clips a whole frame."""
    get_color = import_module("weasyprint.draw.color").get_color

    def draw(stream: Any, box: Any) -> None:
        style, height = box.style, box.border_bottom_width
        if (
            not height
            or any((box.border_top_width, box.border_left_width, box.border_right_width))
            or (style["border_bottom_style"], style["visibility"]) != ("solid", "visible")
        ):
            return draw_border(stream, box)
        with stream.artifact(), stream.stacked():
            stream.set_color(get_color(style, "border_bottom_color"))
            top = box.border_box_y() + box.border_height() - height
            stream.rectangle(box.border_box_x(), top, box.border_width(), height)
            stream.fill()
        return None

    return draw


def _with_plain_values_first(compute: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
    """Most properties of most elements are set by no rule, and need none of the cascade's work."""
    css = import_module("weasyprint.css")
    plain = {
        name
        for name in css.INITIAL_VALUES
        if name not in ("display", "float", "page", "position", *css.PHYSICAL_FUNCTIONS)
        and not name.startswith("text_decoration_")
    }
    inherited = plain & css.INHERITED
    initial = {
        name: css.INITIAL_VALUES[name] for name in plain - inherited - css.INITIAL_NOT_COMPUTED
    }

    def value_of(style: Any, name: str) -> Any:
        if name not in style.cascaded:
            if name in initial:
                return style.setdefault(name, initial[name])
            if name in inherited and style.parent_style is not None:
                return style.setdefault(name, style.parent_style[name])
        return compute(style, name)

    return value_of


class _Patterns(dict[Any, re.Pattern[str]]):
    """The HTML parser files each pattern under a wrong key, and so builds it for every tag."""

    def __missing__(self, key: tuple[Any, bool]) -> re.Pattern[str]:
        characters, opposite = key
        listed = re.escape("".join(characters))
        self[key] = re.compile(f"[{listed}]+" if opposite else f"[^{listed}]+")
        return self[key]


def take_shortcuts() -> None:
    """Call once. What they remember is guarded by the lock around each render."""
    line_break = import_module("weasyprint.text.line_break")
    split = _remembering(line_break.split_first_line)
    can_break = lru_cache(1024)(line_break.can_break_text)
    for name in ("text.line_break", "layout.inline", "layout.preferred"):
        module: Any = import_module(f"weasyprint.{name}")
        module.split_first_line, module.can_break_text = split, can_break
    line_break.Layout.reactivate = _reusing_shapes(line_break.Layout.reactivate)
    import_module("weasyprint.svg").Node.text = property(_label_of)
    drawing: Any = import_module("weasyprint.draw")
    drawing.draw_border = _with_plain_rules(drawing.draw_border)
    style = import_module("weasyprint.css").ComputedStyle
    style.__missing__ = _with_plain_values_first(style.__missing__)
    parser: Any = import_module("tinyhtml5.inputstream")
    parser.characters_until_regex = _Patterns()
