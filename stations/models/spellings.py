"""How numbers were typed into a form. See forms/spellings.py."""

from django.db import models

from .inventory import Site, Station


class Spellings(models.Model):
    """Of one station or one site. They only fill a form's boxes, and enter no result."""

    station = models.OneToOneField(Station, models.CASCADE, null=True, related_name="spellings")
    site = models.OneToOneField(Site, models.CASCADE, null=True, related_name="spellings")
    texts = models.JSONField()  # by the name of the box

    class Meta:
        verbose_name_plural = "spellings"

    def __str__(self) -> str:
        return f"Spellings of {self.station or self.site}"
