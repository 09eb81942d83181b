"""What pictures and attachments share: a limit on bytes, and errors and warnings for the user."""

import hashlib
from dataclasses import dataclass

from django.core.files import File

MAX_UPLOAD_MB = 20
MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 2**20
REPRINT = "Print it to a new PDF, and attach that."


class UploadError(ValueError):
    """The message says what the file is, and what to do."""


@dataclass(frozen=True)
class Cleaned:
    """The cleaned copy of an upload, with warnings of how it differs from the original."""

    data: bytes
    pages: int = 0  # of a PDF
    warnings: tuple[str, ...] = ()
    name: str = ""  # of the file that was chosen

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


def bytes_of(upload: "File[bytes]") -> bytes:
    if upload.size > MAX_UPLOAD_BYTES:
        raise UploadError(
            f"This file is over the limit of {MAX_UPLOAD_MB} MB. Save a smaller copy."
        )
    return bytes(upload.read())


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]
