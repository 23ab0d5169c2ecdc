"""What `agglom check` looks at."""

from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import usable_controls
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.sample import select_citations
from agglom.inputs.catalogue import citation_batches
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Citations) -> None:
    tables, notes = survey.tables, survey.notes
    placed = place_inventors(
        tables["inventors"], tables.get("places"), tables.get("fallback_places"), notes
    )
    batches = citation_batches(survey.inputs.given()["citations"], notes)
    patents = tables["patents"], tables.get("patent_supplement")
    years = settings.originating_years
    sample = select_citations(*patents, placed["inventors"], batches, years, notes)
    controls = usable_controls(sample["patents"], settings.controls, notes)
    cited = sample["patents"]["class"].iloc[sample["citations"]["cited"]]
    runs = len(controls) * (len(settings.distances) + 3 * settings.robustness)
    seconds = runs * (settings.draws + 300) * (cited.nunique() * 2e-4 + len(cited) * 5e-8)
    rows = len(tables["patents"]) + len(tables["inventors"])
    survey.expect(
        "citations",
        seconds + len(cited) * 1e-3,
        20 + rows * 1e-5,
        0.6 + rows * 3e-7 + len(cited) * 5e-6,
    )
