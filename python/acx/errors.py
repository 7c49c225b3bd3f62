"""Why a call fails."""


class AcxError(Exception):
    """The base of this package's exceptions."""


class SortError(AcxError, TypeError):
    """The arguments do not fit a function, or a law does not fit its function."""


class DeclarationError(AcxError, ValueError):
    """A declaration is faulty, or conflicts with an earlier one."""


class ParseError(AcxError, ValueError):
    """A text in SMT-LIB is at fault. Lines and columns count from 1."""

    def __init__(self, line: int, column: int, cause: str) -> None:
        super().__init__(line, column, cause)
        self.line, self.column, self.cause = line, column, cause

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.cause}"


class GaveUp(AcxError):
    """A call that has no way to answer `unknown` ran out of time or of a budget."""


class Rejected(AcxError):
    """The checker does not accept a certificate."""
