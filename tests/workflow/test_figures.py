"""Which figure files a study gets, and which of them are drawn again."""

from pathlib import Path
from xml.etree import ElementTree

from agglom.report.drawing import Drawing


def test_only_the_new_figures_and_formats_are_drawn(small, monkeypatch):
    drawn, files = [], Drawing.files

    def watched(drawing):
        drawn.append((drawing.make.func.__name__, *drawing.formats))
        return files(drawing)

    def run(draws=19, **figures):
        drawn.clear()
        study = small(draws, figures={"dpi": 50, "formats": ["png"]} | figures)
        study.run_in_process()
        return {path.name: path.read_bytes() for path in study.output.glob("*/figures/*")}

    monkeypatch.setattr(Drawing, "files", watched)
    first = run(industries=["101"])
    second = run(industries=["101", "102"])
    assert sorted(drawn) == [("curves_figure", "png"), ("ratio_figure", "png")]
    assert set(second) - set(first) == {"curves_102.png", "ratios_102.png"}
    assert all(second[name] == content for name, content in first.items())

    both = run(industries=["101"], formats=["png", "svg"])
    assert {suffix for _, suffix in drawn} == {"svg"} and len(both) == 2 * len(first)
    assert ElementTree.fromstring(both["curves_101.svg"]).tag.endswith("svg")
    assert run(draws=39, industries=["101"])["curves_101.png"] != first["curves_101.png"]
    assert len(drawn) == len(first)


def test_without_the_papers_exhibits_all_else_stays_the_same(changed, finished):
    study = changed(figures={"paper": False})
    assert not [stage for stage in study.run_in_process() if stage.endswith("_paper")]
    before, after = finished.results(), study.results()
    assert after == {name: before[name] for name in after}
    left_out = {Path(name).stem for name in before.keys() - after.keys()}
    assert left_out >= {"leading_by_k", "top_by_l", "leading_pairs", "lattice_components"}
    assert left_out >= {"schemes", "rank_correlations", "moran_scatter", "table_3_localization"}
    assert all(Path(name).parent.name in ("tables", "figures") for name in before - after.keys())
    rankings = [name for name in after if name.startswith("localization/tables/")]
    assert {Path(name).stem for name in rankings} == {"by_mean_ratio", "pairs_by_shift"}
