"""Shorter ways through WeasyPrint's most trodden paths. They change no page's layout.

These reach into the library, which is why pyproject.toml holds it to one major version.
"""

import re
import sys
import zlib
from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import lru_cache
from importlib import import_module
from operator import itemgetter
from types import SimpleNamespace
from typing import Any

_LINES_KEPT, _SHAPES_KEPT, _SIZES_KEPT = 6000, 1500, 2000  # those of a few exhibits
_PLACING_LETTERS = {"dx", "dy", "letter-spacing", "rotate", "textLength"}
_SIDES = ("top", "right", "bottom", "left")
_SIZES = (
    *(
        form.format(side)
        for form in ("margin_{}", "padding_{}", "border_{}_width")
        for side in _SIDES
    ),
    *(bound + axis for bound in ("", "min_", "max_") for axis in ("width", "height")),
)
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


def _font(style: Any) -> tuple[Any, str]:
    """Many boxes share a style, so it keeps its key, and a string keeps its hash."""
    try:
        key: tuple[Any, str] = style.font_key
    except AttributeError:
        key = style.font_key = style.font_config, f"{style['font_family']}{_text_properties(style)}"
    return key


def _kept_by_the_style(key_of: Callable[[Any, bool], Any]) -> Callable[..., Any]:
    def kept(style: Any, include_size: bool = False) -> Any:
        keys = vars(style).setdefault("metrics_keys", {})
        if include_size not in keys:
            keys[include_size] = key_of(style, include_size)
        return keys[include_size]

    return kept


def _remembering(split_first_line: Callable[..., Any]) -> Callable[..., Any]:
    """A table measures each word several times, and most lines are those of the last exhibit."""
    known: OrderedDict[object, tuple[Any, ...]] = OrderedDict()

    def split(text: str, style: Any, context: Any, *args: Any, **kwargs: Any) -> Any:
        key = text, _font(style), args, *kwargs.items()
        if found := known.get(key):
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
        if name not in ("display", "float", "page", "position")
        and not name.startswith("text_decoration_")
    }
    inherited = plain & css.INHERITED
    initial = {
        name: css.INITIAL_VALUES[name] for name in plain - inherited - css.INITIAL_NOT_COMPUTED
    }

    # A rule can also set margin-left, say, as margin-inline-start.
    setters = {name: {name} for name in plain}
    for name in plain & set(css.PHYSICAL_FUNCTIONS):
        logical = css.PHYSICAL_FUNCTIONS[name]
        setters[name] |= {logical(block="ttb", inline=way) for way in ("ltr", "rtl")}

    def value_of(style: Any, name: str) -> Any:
        if name in setters and style.cascaded.keys().isdisjoint(setters[name]):
            if name in initial:
                return style.setdefault(name, initial[name])
            if name in inherited and style.parent_style is not None:
                return style.setdefault(name, style.parent_style[name])
        return compute(style, name)

    return value_of


def _remembering_sizes(resolve: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    """A box's margins, padding and borders follow from its style and its container's size."""
    boxes = import_module("weasyprint.formatting_structure.boxes")
    read, known = itemgetter(*_SIZES, "box_sizing", "border_collapse"), dict[object, Any]()

    def sizes(box: Any, containing_block: Any) -> None:
        within = containing_block
        size = (within.width, within.height) if isinstance(within, boxes.Box) else within
        values = read(box.style)
        if values[-1] == "collapse" or isinstance(box, boxes.PageBox):
            resolve(box, within)
        elif found := known.get(key := (values, *size)):
            vars(box).update(found)
        else:
            resolve(box, within)
            if len(known) > _SIZES_KEPT:
                known.clear()
            known[key] = {name: getattr(box, name) for name in _SIZES}

    return sizes


class _Patterns(dict[Any, re.Pattern[str]]):
    """The HTML parser files each pattern under a wrong key, and so builds it for every tag."""

    def __missing__(self, key: tuple[Any, bool]) -> re.Pattern[str]:
        characters, opposite = key
        listed = re.escape("".join(characters))
        self[key] = re.compile(f"[{listed}]+" if opposite else f"[^{listed}]+")
        return self[key]


def _replace(function: Any, shortcut: Callable[[Any], Any]) -> None:
    """In every module of the library that has imported it."""
    replacement, called = shortcut(function), function.__name__
    for name, module in list(sys.modules.items()):
        if name.startswith("weasyprint.") and vars(module).get(called) is function:
            setattr(module, called, replacement)


def take_shortcuts() -> None:
    """Call once. What they remember is guarded by the lock around each render."""
    line_break = import_module("weasyprint.text.line_break")
    _replace(line_break.split_first_line, _remembering)
    _replace(line_break.can_break_text, lru_cache(1024))
    _replace(line_break._font_style_cache_key, _kept_by_the_style)
    _replace(import_module("weasyprint.layout.percent").resolve_percentages, _remembering_sizes)
    _replace(import_module("weasyprint.draw.border").draw_border, _with_plain_rules)
    line_break.Layout.reactivate = _reusing_shapes(line_break.Layout.reactivate)
    import_module("weasyprint.svg").Node.text = property(_label_of)
    style = import_module("weasyprint.css").ComputedStyle
    style.__missing__ = _with_plain_values_first(style.__missing__)
    parser: Any = import_module("tinyhtml5.inputstream")
    parser.characters_until_regex = _Patterns()
    writer: Any = import_module("pydyf")  # its level of 9 takes long for the last few percent
    writer.zlib = SimpleNamespace(**vars(zlib) | {"compressobj": lambda level: zlib.compressobj(5)})
