"""The errors that repairkit raises. Each says what is wrong and what to do about it."""


class RepairkitError(Exception):
    """The base of every error. `status` is the exit status of the command line."""

    status = 2

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause}\n  {self.remedy}"


class InputError(RepairkitError):
    """A file, an option or an ontology cannot be used."""


class InconsistentOntologyError(InputError):
    """The ontology has no model, so every fact follows from it. `axioms` are those that clash."""

    def __init__(self, cause: str, remedy: str, axioms: tuple[str, ...] = ()) -> None:
        super().__init__(cause + "".join(f"\n    {axiom}" for axiom in axioms), remedy)
        self.axioms = axioms


class InconsistentDataError(InputError):
    """The data has no model with the ontology. `facts` are a minimal set that clashes, as rdflib triples."""

    def __init__(self, cause: str, remedy: str, facts: tuple[tuple[object, object, object], ...] = ()) -> None:
        super().__init__(cause, remedy)
        self.facts = facts


class ReasonerError(RepairkitError):
    """A reasoner failed. That is neither a passed nor a failed probe."""

    status = 3


class LimitError(RepairkitError):
    """A time limit was reached before there was a result."""

    status = 3


def check_seconds(seconds: float) -> None:
    if not seconds > 0:
        raise InputError(f"A time limit of {seconds:g} s leaves no time.", "Give a positive number of seconds.")


def unreadable(path: object, error: OSError) -> InputError:
    return InputError(f"{path} cannot be read: {error.strerror}.", "Check the path and its permissions.")
