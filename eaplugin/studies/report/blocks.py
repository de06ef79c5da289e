"""What a page is made of. `pages/page.html` lays these out, and shows each `Message` in the user's language."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from eaplugin._version import __version__
from eaplugin.files import packaged
from eaplugin.messages import Message, language, translated

if TYPE_CHECKING:
    import jinja2


@dataclass(frozen=True)
class Paragraph:
    """A paragraph of sentences. A "warning" and an "origin" stand in a box; a "command" is for copying."""

    sentences: Sequence[str]
    style: Literal["plain", "quiet", "warning", "origin", "command"] = "plain"


@dataclass(frozen=True)
class Items:
    """A list. `name` is its id in the page."""

    items: Sequence[str]
    name: str = ""


class Row(NamedTuple):
    """The cells of a table's row."""

    cells: Sequence[str]
    style: Literal["plain", "bold", "faint"] = "plain"


@dataclass(frozen=True)
class Table:
    """A table whose first `text_columns` hold words, and the others numbers."""

    header: Sequence[str]
    rows: Sequence[Row]
    text_columns: int = 1
    name: str = ""


@dataclass(frozen=True)
class Facts:
    """Labelled lines."""

    lines: Sequence[tuple[str, str]]


class Plot(NamedTuple):
    """A Plotly figure under its caption. A wide one has a line of the page to itself, and the others share one."""

    caption: str
    figure: Mapping[str, Any]
    is_wide: bool = False


@dataclass(frozen=True)
class Plots:
    """Plots that belong together."""

    plots: Sequence[Plot]
    title: str = ""


Block: TypeAlias = Paragraph | Items | Table | Facts | Plots


class Section(NamedTuple):
    """A heading, which may be empty, and what stands under it. `name` is its id in the page."""

    name: str
    title: str
    blocks: Sequence[Block]


def page(title: str, sections: Sequence[Section], mark: str = "") -> bytes:
    """Return one file that needs no network. `mark` is the provenance mark of a page that stands alone."""
    from plotly.offline import get_plotlyjs

    has_plots = any(isinstance(block, Plots) and block.plots for section in sections for block in section.blocks)
    text = _template().render(
        title=title,
        sections=sections,
        mark=mark,
        language=language(),
        plotly=get_plotlyjs() if has_plots else "",
        made_by=Message("page.made_by", version=__version__),
        how_to_zoom=Message("page.how_to_zoom"),
        needs_scripts=Message("page.needs_scripts"),
    )
    return text.encode(errors="replace")


@cache
def _template() -> "jinja2.Template":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(packaged("studies/report/pages")),
        autoescape=True,
        finalize=translated,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment.get_template("page.html")
