"""Each room declares its own tables. Django finds them here, and so do programs."""

from .bulk import models as bulk_models  # noqa: F401
from .documents import models as document_models  # noqa: F401
from .review.models import Revision

__all__ = ["Revision"]
