import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numba.core.errors import TypingError

import solver
from solver.native import sources
from solver.native.arithmetic import below, mul_div, seeded
from solver.native.arrays import sort_by
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints

PACKAGE = Path(solver.__file__).parent


class Inner(Struct):
    grid: Table
    on: bool = True


class Outer(Struct):
    inner: Inner
    row: Ints
    calls: int = 0
    share: float = 0.5


@kernel
def shuffle_fields(outer: Outer, index: int) -> tuple[int, float]:
    outer.calls += 1
    outer.share *= 2
    outer.inner.on = not outer.inner.on
    outer.inner.grid[1][index] = outer.row[index]
    return len(outer.row), outer.share


@kernel
def allocate(length: int) -> int:
    return len(np.zeros(length))


def test_python_and_kernels_see_the_same_fields():
    outer = Outer(inner=Inner(grid=ints(2, 3)), row=np.array([4, 5, 6]))
    assert shuffle_fields(outer, 2) == (3, 1.0)
    outer.row = np.array([7, 8])
    assert shuffle_fields(outer, 0) == (2, 2.0)
    assert (outer.calls, outer.inner.on) == (2, True)
    assert outer.inner.grid.tolist() == [[0, 0, 0], [7, 0, 6]]


@pytest.mark.parametrize(
    "fields", [{}, {"grid": ints(2)}, {"grid": np.zeros((2, 2))}, {"grid": ints(2, 3).T}]
)
def test_a_struct_refuses_what_a_kernel_would_misread(fields):
    with pytest.raises(TypeError, match="grid"):
        Inner(**fields)


@pytest.mark.skipif(os.environ.get("NUMBA_DISABLE_JIT") == "1", reason="nothing is compiled")
def test_kernels_run_without_reference_counting():
    assert allocate.py_func(3) == 3
    with pytest.raises(TypingError):
        allocate(3)


@given(st.integers(0, 2**61), st.integers(0, 2**51), st.integers(1, 2**61))
def test_mul_div_is_exact(a, b, c):
    assume(a * b // c < 2**61)
    assert mul_div(a, b, c) == a * b // c


@given(st.lists(st.floats(-9, 9), max_size=200))
def test_sort_by(keys):
    items = np.arange(len(keys))
    sort_by(items, len(keys), np.array(keys, float))
    assert [keys[item] for item in items] == sorted(keys)


def test_draws_cover_their_range_and_follow_the_seed():
    def draws(seed):
        random = seeded(seed)
        return [below(random, 5) for _ in range(100)]

    assert set(draws(0)) == {0, 1, 2, 3, 4}
    assert draws(0) == draws(0) != draws(1) != draws(-1)


def test_the_fingerprint_follows_every_import():
    for file in PACKAGE.rglob("*.py"):
        module = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert not any(name.name.startswith("solver") for name in node.names), module
            if isinstance(node, ast.ImportFrom) and (
                node.level or node.module.startswith("solver")
            ):
                assert node.module in sources.imports(module), module


def test_a_change_in_another_file_reaches_cached_code(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "solver", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "solver/caller.py").write_text(
        "from solver.callee import ANSWER\n"
        "from solver.native.kernels import kernel\n"
        "@kernel\n"
        "def answer() -> int:\n"
        "    return ANSWER\n"
    )

    def run():
        command = [sys.executable, "-Bc", "from solver.caller import answer; print(answer())"]
        environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent), "NUMBA_DISABLE_JIT": "0"}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.stdout.strip(), "Compiling" in done.stderr

    (tmp_path / "solver/callee.py").write_text("ANSWER = 1\n")
    assert [run(), run()] == [("1", True), ("1", False)]
    (tmp_path / "solver/callee.py").write_text("ANSWER = 2\n")
    assert run() == ("2", True)
