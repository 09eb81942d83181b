"""Each subpackage declares its own models. Importing them here lets Django find them."""

from .bulk import models as bulk_models  # noqa: F401
from .documents import models as document_models  # noqa: F401
from .review.models import Revision

__all__ = ["Revision"]
