"""Assessment of simply supported steel beams by UK BD 21, which ends in a weight limit."""

from ...evidence.bd21.scope import unread_beams
from .assessment import rate_bd21

__all__ = ["rate_bd21", "unread_beams"]
