"""The paragraph on citations in the methods text."""

from collections.abc import Iterator

from agglom.analyses.citations.exhibits.findings import CASE, in_case_of, main_case
from agglom.analyses.citations.settings import Citations
from agglom.core.phrases import counted
from agglom.report.curves.methods import bands_and_widths, curves_named
from agglom.report.references import cite
from agglom.report.sample import Q_VALUES
from agglom.report.view import View

_WINDOWS = {"class": "one month", "subclass": "six months"}


def methods(view: View[Citations]) -> Iterator[str]:
    settings = view.settings
    case = main_case(view)
    if case.empty:
        yield "No class of patents could be tested."
        return
    controls, distance = case.iloc[0][CASE]
    sizes = view["sizes"].set_index("sample").loc[controls]
    classes = in_case_of(view["summary"], case)["class"].nunique()
    years = settings.originating_years
    granted = f" granted from {years[0]} to {years[1]}" if years else ""
    yield (
        f"Following {cite('murata2016')}, we compare {int(sizes['citations']):,} citations of "
        f"{int(sizes['originating']):,} patents{granted}, in "
        f"{counted(classes, 'class', 'classes')}, with {int(sizes['controls']):,} controls. A "
        f"control shares the citing patent's {controls}, was applied for within "
        f"{_WINDOWS[controls]} of it, and does not cite the cited one. We drop patents that share "
        "an assignee or an inventor with the cited one, and classes whose cited patents lie in "
        f"fewer than {counted(settings.min_places, 'place')}. The distance between two patents is "
        f"the {distance} over their inventors."
    )
    yield (
        "A ratio is the share of citations from within a distance, over that of their controls. "
        f"For inventors in one place, these are the matching rates of {cite('jaffe1993')}. Its 95% "
        "interval comes from a jackknife over both cited and citing patents."
    )
    moved = "for each citation" if settings.draw_by == "citation" else "once for all its citations"
    yield (
        f"Each class is tested with {curves_named(['K', 'L'])}. A draw replaces a citing patent by "
        f"a random pick from itself and its controls, {moved}."
    )
    yield from bands_and_widths(["K", "L"], settings)
    yield Q_VALUES
