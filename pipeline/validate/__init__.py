"""The gate between reading and rating: each row is accepted, or named in a finding."""

from .gate import Accepted, validate_tables

__all__ = ["Accepted", "validate_tables"]
