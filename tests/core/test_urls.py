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
        "https://example.org/graph.csv?id=GDP&keyword=a&design=b&code=DE&y=2010",
        "https://example.org/data?dataset=NAMA_10R_3GDP_PER_CAPITA",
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
        "pin=1234",
        "accessToken=a",
        "APIKEY=a",
        "id=123e4567-e89b-12d3-a456-426614174000",
        "code=aB3-dE6_gH9-jK2_mN5-pQ8==",
        "%6Bey=a",
        "who=a@example.org",
        "blob=" + "a1" * 16,
        "a1" * 16,
    ],
)
def test_a_parameter_that_may_be_a_key_is_left_out(secret):
    url = f"https://example.org/a.csv?{secret}&format=TSV#{secret}"
    name, equals, _ = secret.partition("=")
    shown = f"{name}=REMOVED" if equals else "REMOVED"
    assert public_url(url) == f"https://example.org/a.csv?{shown}&format=TSV"


def test_a_session_in_the_path_is_left_out():
    assert "ABC123" not in public_url("https://example.org/a.csv;jsessionid=ABC123")


@pytest.mark.parametrize(
    "user",
    [
        "ann",
        "ann:pw",
        "ann@example.org:pw",
        "ann:p/w",
        "ann:p?w#",
        "ann:123/w",
        "ann:2024#x",
        "ann:p@s/w",
    ],
)
def test_the_user_and_the_password_are_left_out(user):
    assert public_url(f"https://{user}@example.org/a@3.csv") == "https://example.org/a@3.csv"


@pytest.mark.parametrize("key", ["url", "path", "sha256"])
@pytest.mark.parametrize("scheme", ["http", "ftp"])
def test_a_misplaced_address_is_not_echoed(key, scheme):
    with pytest.raises(InputError) as raised:
        validated(Inputs, {"counts": {key: f"{scheme}://ann:sesame@example.org/a b.csv"}}, "study")
    assert "sesame" not in str(raised.value)
