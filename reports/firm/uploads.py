"""What pictures and attachments share: a limit on bytes, and an error for the user."""

from django.core.files import File

MAX_UPLOAD_MB = 20
MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 2**20
REPRINT = "Print it to a new PDF, and attach that."


class UploadError(ValueError):
    """The message says what the file is, and what to do."""


def bytes_of(upload: "File[bytes]") -> bytes:
    if upload.size > MAX_UPLOAD_BYTES:
        raise UploadError(
            f"This file is over the limit of {MAX_UPLOAD_MB} MB. Save a smaller copy."
        )
    return bytes(upload.read())


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]
