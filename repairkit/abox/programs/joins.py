"""The order in which clingo joins DL-atoms. It knows only the sizes of relations, and takes equal ones as written."""

from __future__ import annotations

from collections.abc import Mapping

from clingo import ast

from repairkit.abox.engine.materialisation import Materialisation
from repairkit.abox.programs.rules import is_positive


def spread(model: Materialisation, role: int) -> float:
    """How many facts a node has on average, at the end of a property where that is more."""
    return len(model.sets[role]) / max(1, min(len(model.neighbours(role, end)) for end in (0, 1)))


def reordered(statement: ast.AST, spreads: Mapping[str, float]) -> ast.AST:
    """The atoms with a spread change places among themselves, so that the narrowest comes first."""
    body = list(statement.body) if statement.ast_type == ast.ASTType.Rule else []
    places = [n for n, each in enumerate(body) if is_positive(each) and each.atom.symbol.name in spreads]
    narrowest = iter(sorted((body[n] for n in places), key=lambda each: spreads[each.atom.symbol.name]))
    if len(places) < 2:
        return statement
    return statement.update(body=[next(narrowest) if n in places else each for n, each in enumerate(body)])
