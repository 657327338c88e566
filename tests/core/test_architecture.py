"""Rules of the layout that import-linter cannot see."""

import ast
import re
import runpy
import shutil

import numpy as np
import pytest

from mutation.known import ERRORS
from support.every_kind import springs
from support.records import ROOT
from yure.compiled.cache import source_digest, source_root
from yure.model.components.backbones import Backbones
from yure.model.components.springs import SPRING_CLASSES, rule_names
from yure.solver.materials import hysteresis
from yure.solver.testing_machine import drive

CORE = ROOT / "core" / "yure"


def test_no_folder_is_a_heap():
    folders = {path.parent for root in ("core", "app", "tests") for path in (ROOT / root).rglob("*.py")}
    assert not {each.name for each in folders if len([*each.glob("*.py")]) > 20}


def test_the_core_imports_by_name_only_the_libraries_that_are_optional():
    by_name = [path for path in CORE.rglob("*.py") if re.search(r"import_module|__import__", path.read_text("utf-8"))]
    assert [path.name for path in by_name] == ["optional.py"]


def test_an_edit_anywhere_in_the_solver_changes_every_kernels_key(tmp_path):
    keys = []
    for copy in ("before", "after"):
        solver = shutil.copytree(CORE / "solver", tmp_path / copy / "yure" / "solver")
        with (solver / "materials" / "hysteresis" / "takeda.py").open("a") as file:
            file.write(f"# {copy}\n")
        keys.append(source_digest(source_root(solver / "integrators" / "newmark.py")))
    assert keys[0] != keys[1]


def test_kernels_use_no_constant_from_outside_their_cache_key():
    """numba freezes a global's value into the code, so a change in the model's files would go unnoticed."""
    for path in (CORE / "solver").rglob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        imports = (
            node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module.startswith("yure.model")
        )
        outside = {alias.name for node in imports for alias in node.names}
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            if {"kernel", "inlined", "called", "vectorised"} & set(map(ast.unparse, function.decorator_list)):
                used = {node.id for part in function.body for node in ast.walk(part) if isinstance(node, ast.Name)}
                assert not used & outside, (path.name, function.name)


def test_every_rule_has_a_kernel_and_a_name_and_a_missing_one_raises(monkeypatch):
    assert (
        SPRING_CLASSES.keys()
        == rule_names().keys()
        == hysteresis.RULES.keys() - {"wall-edge", "tension-only", "buckling", "uplift"}
    )
    spring = next(each for each in springs() if each.kind == "takeda")
    monkeypatch.delitem(hysteresis.RULES, "takeda")
    with pytest.raises(NotImplementedError, match="takeda"):
        drive(spring, [0.01])


@pytest.mark.parametrize("spring", springs(), ids=lambda each: each.kind)
def test_a_rules_backbone_is_its_kernels_first_loading(spring):
    deformations = np.linspace(0, 5 * min(spring.yield_point[0], 1.0), 77)
    assert Backbones([spring]).forces(deformations[:, None])[:, 0] == pytest.approx(drive(spring, deformations)[0])


@pytest.mark.parametrize("error", ERRORS, ids=lambda each: each.name)
def test_each_planted_error_still_has_its_place(error):
    """Otherwise `python -m mutation known` would plant nothing."""
    assert (CORE / error.source).read_text("utf-8").count(error.right) == 1
    assert (ROOT / "tests" / error.tests).exists()


def test_no_part_of_scipy_is_used_that_the_installer_leaves_out():
    left_out = {
        each for each in runpy.run_path(ROOT / "packaging" / "contents.py")["UNUSED_MODULES"] if "scipy" in each
    }
    for path in [*(ROOT / "core").rglob("*.py"), *(ROOT / "app").rglob("*.py")]:
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        used = {
            ast.unparse(node) for node in nodes if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name)
        }
        assert not used & left_out, path.name
