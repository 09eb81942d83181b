"""What is kept of a site's files of terrain, buildings and imagery."""

from django.db import models

from .inventory import Site


class Layer(models.Model):
    """Never changed or deleted, since the history and revisions name it."""

    digest = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()  # as surroundings/packing.py makes it

    def __str__(self) -> str:
        return self.digest


class Backdrop(models.Model):
    """The picture under a site's plan. It is no input: no result rests on it."""

    site = models.OneToOneField(Site, models.CASCADE, related_name="backdrop")
    name = models.CharField(max_length=255)
    jpeg = models.BinaryField()
    size = models.JSONField()  # in pixels, across and down
    corners = models.JSONField(default=list)  # see surroundings/pictures.py

    def __str__(self) -> str:
        return self.name
