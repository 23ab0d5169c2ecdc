import pytest
import yaml

from agglom import InputError
from agglom.core.atomic import write_json
from agglom.report.shareable import changes_in_words, shareable
from agglom.study.alternatives import all_sources, alternatives_of
from agglom.study.file import load_study

STUDY = {
    "inputs": {"establishments": {"path": "plants.csv", "keep": {"year": "2020", "state": "OH"}}},
    "localization": {"draws": 99, "estimators": ["K", "L"], "max_distance": 100},
    "concentration": None,
}


@pytest.fixture
def load(tmp_path):
    def loaded(**alternatives):
        (tmp_path / "study.yaml").write_text(yaml.safe_dump(STUDY | {"alternatives": alternatives}))
        return load_study(tmp_path / "study.yaml")

    return loaded


def test_mappings_merge_lists_replace_and_null_resets(load):
    changes = {
        "localization": {"estimators": ["M"], "max_distance": None, "l_bandwidth_cap": None},
        "inputs": {"establishments": {"keep": {"state": None, "year": "2010"}}},
        "concentration": None,
    }
    other = alternatives_of(load(other=changes))["other"]
    assert other.analyses == ["localization"] and not other.alternatives
    assert (other.localization.draws, other.localization.estimators) == (99, ["M"])
    assert other.localization.max_distance is None and other.localization.l_bandwidth_cap is None
    assert other.inputs.establishments.keep == {"year": ["2010"]}


def test_files_stay_beside_the_study_when_it_is_saved_elsewhere(load, tmp_path):
    study = load(
        bare={"inputs": {"establishments": "a.csv"}},
        merged={"inputs": {"establishments": {"path": "b.csv"}}},
    )
    write_json(tmp_path / "cache/study.json", study.plain())
    again = load_study(tmp_path / "cache/study.json")
    sources = list(all_sources(again).values())
    assert [s.path for s in sources] == [[str(tmp_path / f"{n}.csv")] for n in ("plants", "a", "b")]
    assert [bool(source.keep) for source in sources] == [True, False, True]


@pytest.mark.parametrize(
    ("alternatives", "message"),
    [
        ({"a": {"output": "x"}}, "'a' cannot change output"),
        ({"a": {"compute": {"jobs": 3}}}, "'a' cannot change compute"),
        ({"a": {}, "A": {}}, "one folder"),
        ({"a": {"localization": {"drws": 9}}}, "alternative 'a': unknown key 'localization.drws'"),
        ({"a": {"localization": {"drws": None}}}, "unknown key 'localization.drws'"),
        ({"a": {"clusters": {}}}, "alternative 'a': clusters needs inputs.regions"),
        ({"a": {"inputs": {"establishments": "x*.csv"}}}, "Alternative 'a': No file matches"),
    ],
)
def test_a_faulty_alternative_is_named(load, alternatives, message):
    with pytest.raises(InputError, match=message):
        load(**alternatives)


def test_the_page_shows_neither_folders_nor_secrets(load):
    inputs = {
        "establishments": {"path": "in/a.csv", "recode": {"industry": "in/b.csv"}},
        "regions": "http://me:pw@localhost/m.zip?key=1#k",
    }
    changes = shareable(load(a={"inputs": inputs, "seed": 2}).plain())["alternatives"]["a"]
    assert changes_in_words(changes) == (
        "inputs.establishments.path: [a.csv]; inputs.establishments.recode.industry: b.csv; "
        "inputs.regions: http://localhost/m.zip?key=REMOVED; seed: 2"
    )
