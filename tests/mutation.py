"""Mutation testing: plant one small fault at a time, and see whether the tests notice it. It needs Linux or macOS.

    python -m pip install --editable ".[test,mutation]"
    python tests/mutation.py physics minutes --sample 60 --seed 1

cosmic-ray makes the faults. They are tried in a copy of the project, which has no ../shared beside it. Each fault meets
the tests of its own area that run its line, and then the area's other tests that use its file, the quickest first.
The faults that survive are printed. Read each one: it shows a gap in the tests, unless it cannot change any result.
"""

import argparse
import ast
import difflib
import importlib.util
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import coverage
import parso
import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).parents[1]

#: For each area, the source to mutate and the tests that should notice.
AREAS = {
    "physics": (["physics"], ["physics"]),
    "completion": (["completion"], ["completion"]),
    "minutes": (["minutes"], ["minutes"]),
    "readers": (["formats", "ingest"], ["formats", "ingest"]),
    "metrics": (["studies/metrics"], ["studies/metrics"]),
}

#: Slips that a programmer could make. cosmic-ray's others, such as << for +, mostly crash and would flatter the score.
OPERATORS = [
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "FloorDiv_Mul")),
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("Mod_FloorDiv", "Pow_Mul", "BitAnd_BitOr", "BitOr_BitAnd")),
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Eq_NotEq", "NotEq_Eq", "Is_IsNot", "IsNot_Is")),
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Lt_Gt", "Gt_Lt", "LtE_Lt", "GtE_Gt")),
    *(f"ReplaceUnaryOperator_Delete_{name}" for name in ("USub", "Invert", "Not")),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
    *("AddNot", "NumberReplacer", "ZeroIterationForLoop", "ReplaceBreakWithContinue", "ReplaceContinueWithBreak"),
]

#: A fault meets at most this many seconds of tests, by their processor time without it.
TEST_SECONDS = 30
#: A fault that keeps the tests running for this many seconds of processor time has made an endless loop.
ENDLESS_SECONDS = 120
MEMORY_BYTES = 8 << 30


class Mutant(NamedTuple):
    file: str
    line: int
    operator: str
    occurrence: int


def operator_named(name):
    return plugins.get_operator(f"core/{name}")()


def annotation_spans(source):
    """Return where the type annotations are. They never run, so a fault in one changes nothing."""
    nodes = list(ast.walk(ast.parse(source)))
    annotations = [getattr(node, field, None) for node in nodes for field in ("annotation", "returns")]
    return [((each.lineno, each.col_offset), (each.end_lineno, each.end_col_offset)) for each in annotations if each]


def mutants_of(file):
    source = Path(file).read_text(encoding="utf-8")
    nodes = list(ast_nodes(parso.parse(source)))
    spans = annotation_spans(source)
    for name in OPERATORS:
        operator = operator_named(name)
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, start in enumerate(starts):
            if not any(first <= start < last for first, last in spans):
                yield Mutant(file, start[0], name, occurrence)


class Survey:
    """How long each test of an area takes, and which lines it runs."""

    def __init__(self, test_folders):
        options = ["--cov=eaplugin", "--cov-context=test", "--cov-report=", "--report-log=times.jsonl"]
        before = os.times()
        done = subprocess.run([sys.executable, "-m", "pytest", "-q", *options, *test_folders], capture_output=True)
        after = os.times()
        share_of_processor = (after.children_user - before.children_user) / (after.elapsed - before.elapsed)
        if done.returncode:
            sys.exit(f"The tests must pass without a fault.\n{done.stdout.decode()[-3000:]}")
        self.seconds = {}
        for report in map(json.loads, Path("times.jsonl").read_text(encoding="utf-8").splitlines()):
            if report.get("when") == "call":
                self.seconds[report["nodeid"]] = report["duration"] * share_of_processor
        self.lines = coverage.CoverageData()
        self.lines.read()

    def tests_for(self, mutant):
        contexts = self.lines.contexts_by_lineno(str(Path(mutant.file).resolve()))
        on_line = {context.rpartition("|")[0] for context in contexts.get(mutant.line, ())}
        in_file = {context.rpartition("|")[0] for each in contexts.values() for context in each}
        candidates = in_file & set(self.seconds) or set(self.seconds)
        chosen, total = [], 0
        for test in sorted(candidates, key=lambda test: (test not in on_line, self.seconds[test], test)):
            if total < TEST_SECONDS:
                chosen.append(test)
                total += self.seconds[test]
        return chosen


class InOrder:
    """A pytest plugin that runs some tests, in a given order."""

    def __init__(self, tests):
        self.tests = tests

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]


def tests_fail(tests):
    """Run tests in a fork of this process, which has the large libraries loaded already."""
    import resource

    child = os.fork()
    if child == 0:
        resource.setrlimit(resource.RLIMIT_CPU, (ENDLESS_SECONDS, ENDLESS_SECONDS))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        signal.alarm(10 * ENDLESS_SECONDS)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        files = list(dict.fromkeys(test.partition("::")[0] for test in tests))
        os._exit(pytest.main(["-x", "--tb=no", "-p", "no:cacheprovider", *files], plugins=[InOrder(tests)]))
    return os.waitpid(child, 0)[1] != 0


def write_source(path, source):
    path.write_text(source, encoding="utf-8")
    Path(importlib.util.cache_from_source(str(path.resolve()))).unlink(missing_ok=True)


def is_caught(mutant, survey):
    path = Path(mutant.file)
    original = path.read_text(encoding="utf-8")
    mutated = mutate_code(original, operator_named(mutant.operator), mutant.occurrence)
    write_source(path, mutated)
    caught = tests_fail(survey.tests_for(mutant))
    write_source(path, original)
    if not caught:
        changes = difflib.unified_diff(original.splitlines(), mutated.splitlines(), n=0, lineterm="")
        print(f"survived: {mutant.file}:{mutant.line}", *list(changes)[3:], sep="\n    ", flush=True)
    return caught


def try_area(area, sample, seed, only):
    source_folders, test_folders = AREAS[area]
    files = sorted(str(path) for folder in source_folders for path in Path("eaplugin", folder).rglob("*.py"))
    every = [mutant for file in files if any(word in file for word in only) for mutant in mutants_of(file)]
    chosen = sorted(random.Random(seed).sample(every, min(sample, len(every))))
    survey = Survey([f"tests/{folder}" for folder in test_folders])
    if tests_fail(survey.tests_for(chosen[0])):
        sys.exit("The tests fail without a fault when they run in another order.")
    caught = sum(is_caught(mutant, survey) for mutant in chosen)
    print(f"{area}: {caught} of {len(chosen)} caught, drawn from {len(every)} with seed {seed}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("areas", nargs="+", choices=AREAS)
    parser.add_argument("--sample", type=int, default=60, help="faults in each area")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", default=[""], help="only the files whose path has one of these words")
    options = parser.parse_args()

    for library in ("holidays", "hypothesis", "idfkit", "pandas", "polars", "pvlib", "scipy.signal"):
        importlib.import_module(library)
    sys.dont_write_bytecode = False
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder).resolve() / "project"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        os.chdir(copy)
        os.environ["PYTHONPATH"] = str(copy)
        sys.path[0] = str(copy)
        for area in options.areas:
            try_area(area, options.sample, options.seed, options.only)
        os.chdir(ROOT)


if __name__ == "__main__":
    main()
