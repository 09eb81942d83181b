"""For a table that is only ever added to."""

from typing import Any, NoReturn, TypeVar

from django.db import models

_Row = TypeVar("_Row", bound=models.Model)


class FrozenError(TypeError):
    """Something tried to change or delete one of its rows."""


class FrozenQuerySet(models.QuerySet[_Row]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise FrozenError(f"No {self.model._meta.verbose_name} is ever changed.")

    def delete(self) -> NoReturn:
        raise FrozenError(f"No {self.model._meta.verbose_name} is ever deleted.")


class Frozen(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk is not None:
            raise FrozenError(f"No {self._meta.verbose_name} is ever changed.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError(f"No {self._meta.verbose_name} is ever deleted.")
