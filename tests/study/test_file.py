import pytest

from agglom import InputError
from agglom.study.file import load_study

START = "inputs: {establishments: plants.csv}\n"
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))


def load(tmp_path, text):
    (tmp_path / "s.yaml").write_text(text)
    return load_study(tmp_path / "s.yaml")


def test_an_empty_section_runs_with_defaults_and_codes_stay_text(tmp_path):
    study = load(tmp_path, START + "localization:\nindustries: {include: [0111, NO, 10.10]}")
    assert study.analyses == ["localization"] and study.localization.draws == 999
    assert study.industries.include == ["0111", "NO", "10.10"]
    assert study.inputs.establishments.path == [str(tmp_path / "plants.csv")]
    assert study.output.endswith("results/s")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (START + "localisation: {}", "unknown key 'localisation'. Did you mean 'localization'"),
        (
            START + "localization: {draw: 9}",
            "unknown key 'localization.draw'. Did you mean 'draws'",
        ),
        (START + "localization: {alpha: 5}", "localization.alpha: .*less than 0.5"),
        (START + "localization: {}\nlocalization: {}", "line 3: 'localization' is given twice"),
        (START + "clusters: {}", "clusters needs inputs.regions"),
        (START, "no analysis"),
        (START + "localization: [", "not valid YAML"),
        (BOMB, "more than 100,000 values"),
        ("a: " + "[" * 5000, "nested deeper"),
        ("a: &a [*a]", "nested deeper"),
        ("#" * 1_000_001, "1,000,000 bytes at most"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_faulty_study_is_refused_with_its_key(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        load(tmp_path, text)
