"""What the commands share: their errors, showing progress, and writing a file."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from tqdm import tqdm

from reports.documents.pdf.render import PangoMissingError
from stations.jobs.running import JobError
from stations.saving.writer import Progress


class Command(BaseCommand):
    requires_system_checks: list[str] = []  # they import every view, which costs a second

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except (JobError, PangoMissingError) as error:
            raise CommandError(str(error)) from None
        except BrokenPipeError:
            raise SystemExit(1) from None  # as after `radhaz calc FILE | head`
        except KeyboardInterrupt:
            raise CommandError("Interrupted.", returncode=130) from None
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            raise CommandError(f"{where}{error.strerror or error}.") from None


def progress(total: int, unit: str, items: Iterable[Any] = ()) -> "tqdm[Any]":
    """Shown only on a terminal."""
    return tqdm(items, total=total, unit=f" {unit}", disable=None, leave=False)


@contextmanager
def following() -> Iterator[Progress]:
    """Yields a callback that takes the stations done and their total, and draws a progress bar."""
    with progress(0, "stations") as bar:

        def follow(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield follow


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path, whose file replaces `path` once it is completely written."""
    if path.is_dir() or not path.parent.is_dir():
        raise CommandError(f"Cannot write {path}: name a file in a folder that exists.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".radhaz-") as folder:
        draft = Path(folder) / path.name
        yield draft
        with draft.open("rb") as file:
            os.fsync(file.fileno())
        draft.replace(path)
