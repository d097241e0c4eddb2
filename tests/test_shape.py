"""What import-linter cannot see of the shape that docs/architecture.md describes."""

import ast
from collections import Counter
from dataclasses import fields

from repairkit.budgets import BUDGETS, Effect
from tests.conftest import ROOT

PATHS = [path for package in ("repairkit", "adapters") for path in sorted((ROOT / package).rglob("*.py"))]
TREES = {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8")) for path in PATHS}


def nodes(kind):
    return [(name, node) for name, tree in TREES.items() for node in ast.walk(tree) if isinstance(node, kind)]


def test_a_class_name_means_one_thing():
    assert [name for name, count in Counter(node.name for _, node in nodes(ast.ClassDef)).items() if count > 1] == []


def test_each_package_says_what_it_does():
    assert [name for name, tree in TREES.items() if not ast.get_docstring(tree)] == []


def test_each_budget_has_an_effect_and_a_reason_and_is_used():
    used = {node.attr for _, node in nodes(ast.Attribute)}
    for each in fields(BUDGETS):
        assert each.name in used and isinstance(each.metadata["effect"], Effect) and each.metadata["reason"], each.name


def test_the_rewriter_and_the_repair_have_no_number_outside_the_table():
    core = {name: tree for name, tree in TREES.items() if name.split("/")[1] in ("rewriting", "repairing")}
    values = ((name, each.value) for name, tree in core.items() for each in tree.body if isinstance(each, ast.Assign))
    parts = ((name, part) for name, value in values for part in getattr(value, "elts", [value]))
    assert [name for name, part in parts if isinstance(getattr(part, "value", None), int | float)] == []


def test_only_the_top_imports_a_module_by_its_name():
    """The adapter's script has to, since it finds an adapter that way."""
    callers = {name for name, node in nodes(ast.Call) if ast.unparse(node.func).endswith("import_module")}
    assert callers == {"repairkit/__init__.py", "repairkit/probing/execution/adapter_script.py"}
