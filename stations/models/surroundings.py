"""What is kept of a site's files of terrain and buildings."""

from django.db import models


class Layer(models.Model):
    """Never changed or deleted, since the history and revisions name it."""

    digest = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()  # as surroundings/packing.py makes it

    def __str__(self) -> str:
        return self.digest
