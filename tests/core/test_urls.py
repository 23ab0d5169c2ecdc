import pytest

from agglom import InputError
from agglom.core.urls import public_url
from agglom.core.validation import validated
from agglom.inputs.sources import Inputs


@pytest.mark.parametrize(
    "url",
    [
        "https://example.org/data/nama_10r_2gdp?format=TSV&compressed=true",
        "https://example.org/2020/cbp?get=NAME,ESTAB&for=county:*&NAICS2017=31-33",
        "https://example.org:8080/npm/atlas@3/counties.json",
        "http://[::1]:8080/a.csv",
    ],
)
def test_an_address_that_holds_no_secret_stays_whole(url):
    assert public_url(url) == url


@pytest.mark.parametrize(
    "secret",
    [
        "key=a",
        "UserID=a",
        "api_key=a",
        "X-Amz-Signature=a",
        "sig=a",
        "%6Bey=a",
        "who=a@example.org",
        "blob=" + "a1" * 16,
        "a1" * 16,
    ],
)
def test_a_parameter_that_may_be_a_key_is_left_out(secret):
    url = f"https://example.org/a.csv?{secret}&format=TSV#{secret}"
    assert public_url(url) == "https://example.org/a.csv?format=TSV"


@pytest.mark.parametrize("user", ["ann", "ann:pw", "ann@example.org:pw", "ann:p/w", "ann:p?w#"])
def test_the_user_and_the_password_are_left_out(user):
    assert public_url(f"https://{user}@example.org/a@3.csv") == "https://example.org/a@3.csv"


@pytest.mark.parametrize("key", ["url", "path", "sha256"])
def test_a_misplaced_address_is_not_echoed(key):
    with pytest.raises(InputError) as raised:
        validated(Inputs, {"counts": {key: "http://ann:sesame@example.org/a b.csv"}}, "study")
    assert "sesame" not in str(raised.value)
