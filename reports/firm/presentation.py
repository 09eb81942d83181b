"""All that an exhibit shows beside its study. It needs no database once built."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date
from string import ascii_uppercase
from typing import Self

from django.db.models import Prefetch
from django.utils import timezone

from stations.inputs.differences import Difference
from stations.inputs.records import Json, digest
from stations.studied import Subject

from . import pictures
from .binding import Attachment
from .models import Content, Enclosure, Letterhead, Preparer, Signing
from .pictures import Picture
from .snapshots import content_differences, snapshot, text_differences

_PRINTED = {
    "letterhead": "Letterhead as printed",
    "preparer": "Preparer’s block",
    "certification": "Certification",
    "signed": "Signature and seal",
}


@dataclass(frozen=True)
class Head:
    name: str
    lines: list[str]
    logo_data: bytes
    names_product: bool

    @property
    def logo(self) -> Picture | None:
        return Picture.within(pictures.LOGO, self.logo_data)

    def __str__(self) -> str:
        logo = f"Logo {hashlib.sha256(self.logo_data).hexdigest()[:8]}" if self.logo_data else ""
        product = "" if self.names_product else "Without the product’s name"
        return "\n".join(filter(None, [self.name, *self.lines, logo, product]))


@dataclass(frozen=True)
class Block:
    user_id: int
    name: str
    lines: list[str]
    license_number: str
    license_state: str

    def __str__(self) -> str:
        licensed = f"PE {self.license_state} {self.license_number}" if self.license_number else ""
        return "\n".join(filter(None, [self.name, *self.lines, licensed]))


@dataclass(frozen=True)
class Signature:
    day: date
    is_conformed: bool
    picture: Picture | None
    seal: Picture | None

    def __str__(self) -> str:
        marks = {"“/s/”": self.is_conformed, "Signature": self.picture, "Seal": self.seal}
        return ", ".join(name for name, is_there in marks.items() if is_there)


@dataclass(frozen=True)
class Figure:
    caption: str
    picture: Picture | None


@dataclass(frozen=True)
class Presentation:
    content: Json = field(default_factory=dict)  # a snapshot
    letterhead: Head | None = None
    preparer: Block | None = None
    certification: str = ""  # empty for the standard words
    figures: tuple[Figure, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    revision: int | None = None
    signature: Signature | None = None

    @property
    def names_product(self) -> bool:
        return not self.letterhead or self.letterhead.names_product

    def as_json(self) -> Json:
        """What a revision keeps. It is empty where nothing is set up."""
        values = {
            "content": self.content,
            "letterhead": str(self.letterhead or ""),
            "preparer": str(self.preparer or ""),
            "certification": self.certification,
            "signed": str(self.signature or ""),
        }
        return {name: value for name, value in values.items() if value}

    @property
    def key(self) -> str:
        """A hash of all of this that the current exhibit shows, which excludes the signature."""
        return digest(replace(self, signature=None).as_json())

    def issued(self, number: int, issuer_id: int | None) -> Self:
        """The presentation of a revision, which is signed only if its preparer is the issuer.

        Nothing else may add a signature.
        """
        signature = None
        if self.preparer and self.preparer.user_id == issuer_id:
            signature = _signature(self.preparer.user_id)
        return replace(self, revision=number, signature=signature)


def presentation_differences(before: Json, after: Json) -> list[Difference]:
    found = content_differences(before.get("content", {}), after.get("content", {}))
    return found + text_differences(before, after, _PRINTED)


def stored_content(kind: str, pk: int) -> Content:
    """An unsaved, empty one if the station or site has none."""
    link = {f"{kind}_id": pk}
    stored = Content.objects.filter(**link).select_related("letterhead", "preparer__user")
    return stored.defer("preparer__signature", "preparer__seal").first() or Content(**link)


def enclosures_of(content: Content, *, files: bool = False) -> list[Enclosure]:
    if not content.pk:
        return []
    return list(content.enclosures.all() if files else content.enclosures.defer("data"))


def presentation_of(subject: Subject, *, files: bool = False) -> Presentation:
    """Without `files` it has no figures or attachments, but the same key."""
    if subject.pk is None:  # straight from a sheet
        return Presentation()
    content = stored_content(subject.kind, subject.pk)
    default = None if content.letterhead or content.without_letterhead else _default_letterhead()
    return _presentation(content, enclosures_of(content, files=files), default, files=files)


def presentations_of(kind: str, ids: Collection[int]) -> dict[int, Presentation]:
    """Of many stations or sites, without their files."""
    if not ids:
        return {}
    contents = Content.objects.filter(**{f"{kind}__in": ids}).prefetch_related(
        "letterhead",
        Prefetch("preparer", Preparer.objects.select_related("user").defer("signature", "seal")),
        Prefetch("enclosures", Enclosure.objects.defer("data")),
    )
    default = _default_letterhead()
    return dict.fromkeys(ids, _presentation(Content(), [], default)) | {
        getattr(each, f"{kind}_id"): _presentation(each, list(each.enclosures.all()), default)
        for each in contents
    }


def _default_letterhead() -> Letterhead | None:
    return Letterhead.objects.filter(is_default=True).first()


def _presentation(
    content: Content,
    enclosures: list[Enclosure],
    default: Letterhead | None,
    *,
    files: bool = False,
) -> Presentation:
    letterhead = content.letterhead or (None if content.without_letterhead else default)
    preparer = content.preparer
    firms_words = letterhead.certification if letterhead else ""
    loaded = enclosures if files else []
    return Presentation(
        content=snapshot(content, enclosures),
        letterhead=_head(letterhead) if letterhead else None,
        preparer=_block(preparer) if preparer else None,
        certification=(preparer.certification or firms_words) if preparer else "",
        figures=tuple(
            Figure(each.caption, Picture.within(pictures.FIGURE, each.data))
            for each in loaded
            if not each.pages
        ),
        attachments=tuple(
            Attachment(ascii_uppercase[index], each.caption, each.pages, bytes(each.data))
            for index, each in enumerate(each for each in loaded if each.pages)
        ),
    )


def _head(letterhead: Letterhead) -> Head:
    lines = list(filter(None, letterhead.address.splitlines()))
    return Head(letterhead.name, lines, bytes(letterhead.logo), letterhead.names_product)


def _block(preparer: Preparer) -> Block:
    lines = [preparer.title, preparer.firm, *preparer.address.splitlines(), preparer.phone]
    return Block(
        preparer.user_id,
        preparer.name,
        list(filter(None, lines)),
        preparer.license_number,
        preparer.license_state,
    )


def _signature(user_id: int) -> Signature | None:
    preparer = Preparer.objects.filter(user=user_id).first()
    if preparer is None:
        return None
    drawn = preparer.signature if preparer.signing == Signing.IMAGE else None
    return Signature(
        timezone.localdate(),
        preparer.signing == Signing.CONFORMED,
        Picture.within(pictures.SIGNATURE, drawn),
        Picture.within(pictures.SEAL, preparer.seal),
    )
