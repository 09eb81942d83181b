"""The filed study that a station was made from."""

from django.db import models

from .inventory import Station


class Filing(models.Model):
    station = models.OneToOneField(Station, models.CASCADE, related_name="filing")
    # A hash of the inputs and the file, to prevent saving them twice.
    key = models.CharField(max_length=64, db_index=True)
    name = models.CharField(max_length=255, blank=True)  # its file's. Empty if it was typed
    content = models.BinaryField(null=True)

    def __str__(self) -> str:
        return self.name
