"""The READMEs and docs/: every link leads somewhere, and the reference pages omit nothing."""

import inspect
import re

import pytest
from helpers import ROOT

import eaplugin
from eaplugin.cli.main import COMMANDS
from eaplugin.cli.parsing import parser_of
from eaplugin.formats.registry import writable

DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("README*.md"), *DOCS.glob("*.md")])


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def links_of(page):
    """Each link within the repository, as its file and its anchor."""
    targets = [target for target in re.findall(r"\]\(([^)\s]+)\)", prose_of(page)) if "://" not in target]
    parts = [target.partition("#") for target in targets]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


def anchors_of(page):
    """GitHub makes an anchor of each heading: lower case, without punctuation, and with hyphens for spaces."""
    headings = re.findall(r"(?m)^#+ (.+)$", prose_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def words_in_code(name):
    """The names, flags and file names that a page writes as code."""
    code = re.findall(r"(?s)```.*?```|`[^`]+`", (DOCS / name).read_text(encoding="utf-8"))
    return set(re.findall(r"[\w-]+", " ".join(code)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    links = links_of(page)
    assert [path for path, _ in links if not path.exists()] == []
    assert [f"{path.name}#{anchor}" for path, anchor in links if anchor and anchor not in anchors_of(path)] == []


@pytest.mark.parametrize(("readme", "other_guide"), [("README.md", "guide.ja.md"), ("README.ja.md", "guide.md")])
def test_a_readme_links_every_page(readme, other_guide):
    linked = {path.name for path, _ in links_of(ROOT / readme)}
    assert {page.name for page in DOCS.glob("*.md")} - linked <= {other_guide}


def test_every_command_and_flag_is_described():
    parameters = [each for name in COMMANDS for each in parser_of(COMMANDS[name].function).params]
    flags = {flag for each in parameters for flag in each.opts if flag.startswith("--")}
    assert "--station" in flags
    assert {*COMMANDS, *flags} - words_in_code("command-line.md") == set()


def test_every_public_name_and_parameter_is_described():
    public = {name: getattr(eaplugin, name) for name in eaplugin.__all__}
    for owner in (eaplugin.WeatherProvider, eaplugin.RunResult):
        public |= {name: getattr(owner, name) for name in vars(owner) if not name.startswith("_")}
    functions = filter(inspect.isroutine, public.values())
    parameters = {name for function in functions for name in inspect.signature(function).parameters} - {"self"}
    assert {"fill_from", "frequency", "causes"} <= parameters
    assert {*public, *parameters} - words_in_code("python.md") == set()


def test_every_written_format_is_described():
    assert {row.name for row in writable()} - words_in_code("formats.md") == set()


def test_every_script_is_described():
    modules = [*ROOT.glob("benchmarks/*.py"), *ROOT.glob("calibration/*.py")]
    scripts = {path.stem for path in modules if "__main__" in path.read_text(encoding="utf-8")}
    assert "fit_clouds" in scripts
    assert scripts - words_in_code("architecture.md") == set()
