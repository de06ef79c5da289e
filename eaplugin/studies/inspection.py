"""What a source holds, and what is doubtful about it."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from eaplugin import periods
from eaplugin.completion.columns import NEEDED, Columns
from eaplugin.completion.complete import complete
from eaplugin.errors import InputError
from eaplugin.minutes.curve import resample
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.physics import sun
from eaplugin.provenance import Mark, write_marked
from eaplugin.provider import Options
from eaplugin.sources.choice import Choice
from eaplugin.studies.report.output import HOURLY, MINUTE, numbers, page, plot
from eaplugin.weather import ELEMENTS, MAIN_ELEMENTS, Remark, Weather

_NATURES = {
    "observed": "observed",
    "given": "as in the file, which does not say how they were made; counted as observed",
    "synthetic": "SYNTHETIC, not observed",
}
_MOST_POINTS = 20_000


class Inspection(NamedTuple):
    """A source, completed if it can be; and if it cannot, why."""

    source: Weather
    obstacle: str | None

    @classmethod
    def of(cls, choice: Choice, options: Options) -> "Inspection":
        """Read a source, and try to complete it."""
        synthesis, separation = Synthesis(options.get("seed", 0)), options.get("separation", "dirint")
        source, second, _ = choice.sources(synthesis, separation)
        try:
            return cls(complete(source, synthesis, second, separation), None)
        except InputError as error:
            return cls(Columns(source).weather(), str(error))

    def facts(self) -> list[tuple[str, str]]:
        """Return labelled lines."""
        source, site = self.source, self.source.site
        place = (
            f"latitude {site.latitude:g}, longitude {site.longitude:g}, {site.elevation:g} m, UTC{site.utc_offset:+g}"
        )
        return [
            ("Source", source.origin.name),
            ("Values", self._nature()),
            ("Site", f"{site.name}: {place}"),
            ("Period", periods.coverage(source) + ", a typical year" * source.origin.typical),
            ("Interval", f"{source.step} min"),
            ("Credit", source.origin.credit),
            *(("Note", note) for note in source.origin.notes),
            *[("Unusable", self.obstacle or "")] * bool(self.obstacle),
        ]

    def _nature(self) -> str:
        nature, remarks = self.source.origin.nature, self.source.remarks[list(MAIN_ELEMENTS)].to_numpy()
        share = (remarks == Remark.SYNTHESIZED).mean()
        if share == 1:
            return _NATURES["synthetic"]
        return f"{share:.1%} SYNTHESIZED; others " * bool(share and nature != "synthetic") + _NATURES[nature]

    def elements(self) -> list[list[str]]:
        """Return a table, its header first: each element's shares and range."""
        rows = [["Element", "Unit", "Observed", "Filled", "Synthesized", "Missing", "Least", "Mean", "Most"]]
        for name, element in ELEMENTS.items():
            values, codes = self.source.table[name].to_numpy(), self.source.remarks[name].to_numpy()
            known = ~np.isnan(values)
            if known.any() or name in MAIN_ELEMENTS:
                parts = (
                    known & (codes == 0),
                    known & (codes > 0) & (codes < 6),
                    known & (codes == Remark.SYNTHESIZED),
                    ~known,
                )
                span = (
                    f"{function(values[known]):.1f}" if known.any() else "-" for function in (np.min, np.mean, np.max)
                )
                rows.append([name, element.unit, *(f"{part.mean():.1%}" for part in parts), *span])
        return rows

    def draw(self, path: Path) -> None:
        """Write a page of the series, and of the mean day's irradiance against its sun."""
        source = self.source
        plots = {"The mean day against the sun": self._mean_day()} if source.table["ghi"].notna().any() else {}
        count = next(
            (rows for rows in (1, 60 // source.step) if len(source.table) // rows <= _MOST_POINTS), 1440 // source.step
        )
        axis = {
            "x0": str(np.datetime64(source.first_day) + np.timedelta64(count * source.step, "m")),
            "dx": count * source.step * 60_000,
        }
        for name in (*NEEDED, "dni", "pressure", "precipitation"):
            values = resample(
                source.table[name].to_numpy(), "mean" if count * source.step > 60 else ELEMENTS[name].kind, count
            )
            own = (source.remarks[name].to_numpy().reshape(-1, count) == Remark.OBSERVED).all(axis=1)
            style: dict[str, Any] = (
                {"mode": "markers", "marker": {"size": 2}} if name == "wind_direction" else {"mode": "lines"}
            )
            parts = (
                ("Observed", own, MINUTE),
                ("Filled or synthesized", ~own | np.roll(~own, 1) | np.roll(~own, -1), HOURLY),
            )
            traces = [
                axis
                | style
                | {"name": label, "y": numbers(np.where(rows, values, np.nan)), "line": {"color": colour, "width": 1}}
                for label, rows, colour in parts
                if (rows & ~np.isnan(values)).any()
            ]
            if traces:
                plots[name] = plot(traces, "", ELEMENTS[name].unit, xaxis={"type": "date"}, showlegend=True)
        mark = Mark(source.origin.nature, source.origin.typical).text("page")
        content = page("inspection.html", title=source.origin.name, facts=self.facts(), plots=plots, mark=mark)
        write_marked({path: [content]}, source.origin.files)

    def _mean_day(self) -> dict[str, Any]:
        source = self.source
        middles = np.arange(source.step / 2, 1440, source.step, dtype=np.float64)
        days = source.table["ghi"].to_numpy().reshape(source.days, -1)[:366]
        position = sun.sun_position(source.site, source.first_day, len(days), middles)
        seen = np.nansum(days, axis=0) / np.maximum((~np.isnan(days)).sum(axis=0), 1)
        top = (position.dni_extra * sun.sine(position.elevation)).reshape(days.shape).mean(axis=0)
        curves = (
            ("Global irradiance", seen, MINUTE),
            ("The sun, scaled to it", top * seen.sum() / max(top.sum(), 1e-9), HOURLY),
        )
        traces = [
            {"name": label, "x": numbers(middles / 60), "y": numbers(y), "mode": "lines", "line": {"color": colour}}
            for label, y, colour in curves
        ]
        return plot(traces, "Hour of local standard time", "W/m2")
