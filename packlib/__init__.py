"""Orthogonal packing instances: the model, an independent check, file formats and a catalogue."""

from packlib.errors import FetchError, InputError, Notice, PacklibError, VerificationError
from packlib.model import BoxType, Instance, Packing, Placement, Problem, Provenance, Units
from packlib.verify import verify

__all__ = [
    "BoxType",
    "FetchError",
    "InputError",
    "Instance",
    "Notice",
    "Packing",
    "PacklibError",
    "Placement",
    "Problem",
    "Provenance",
    "Units",
    "VerificationError",
    "verify",
]
