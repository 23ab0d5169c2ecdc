"""Which figure files a study gets, and which of them are drawn again."""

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
