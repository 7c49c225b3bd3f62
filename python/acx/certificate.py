"""Certificates, and the checker."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from . import _native
from .errors import Rejected
from .text import encoded


@dataclass(frozen=True, repr=False)
class Certificate:
    """The evidence for an answer, with the problem that it is about."""

    data: bytes

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Certificate":
        return cls(Path(path).read_bytes())

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the file that `acx-check` and `acx show` read."""
        Path(path).write_bytes(self.data)

    def verify(self, problem: str | bytes | None = None) -> str:
        """Replays every claim with the checker, and gives the last: "unsat", "sat" or "convergent".

        With `problem`, the content of an SMT-LIB file, the certificate must be about that file.
        Raises `Rejected` if anything does not hold.
        """
        claims = _native.verify(self.data, None if problem is None else encoded(problem))
        if not claims:
            raise Rejected("the certificate is rejected: it claims nothing")
        return claims[-1]

    def __bytes__(self) -> bytes:
        return self.data

    def __repr__(self) -> str:
        return f"Certificate({len(self.data)} bytes)"
