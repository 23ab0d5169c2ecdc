"""The columns of each input, and the names under which people write them."""

from dataclasses import replace

import pandas as pd

from agglom.inputs.files.layout import Column, Layout

_REGION_CODES = (
    *("regionid", "regioncode", "geoid", "geofips", "fips", "fipscode", "countyfips", "geoid20"),
    *("geoid10", "nutsid"),
)
_POSTCODES = ("zip", "zipcode", "zcta", "postcode", "postalcode", "plz", "郵便番号")
_LATER_CODES = ("geo", "refarea", "areafips", *_POSTCODES, "地域コード", "市区町村コード")
_REGION = Column(
    "code",
    (
        *_REGION_CODES,
        "county",
        "municipality",
        "statefips",
        "state",
        "code",
        "id",
        "地域",
        *_LATER_CODES,
    ),
)
_INDUSTRY = Column(
    "code",
    (
        *("industrycode", "industryid", "naics", "naicscode", "primarynaics", "primarynaicscode"),
        *("naics6", "naics4", "sic", "siccode", "nace", "nacecode", "isic", "jsic", "sector"),
        *("産業", "nacer2", "codigoact"),
    ),
)
_POSITION = {
    "lon": Column(
        "coordinate",
        (
            *("longitude", "lng", "long", "intptlong", "intptlon", "経度", "東経", "longitud"),
            *("longitudine", "längengrad", "laengengrad"),
        ),
        ("länge", "laenge", "geografischelänge", "geographischelänge"),
    ),
    "lat": Column(
        "coordinate",
        ("latitude", "intptlat", "緯度", "北緯", "latitud", "latitudine", "breitengrad"),
        ("breite", "geografischebreite", "geographischebreite"),
    ),
    "x": Column(
        "coordinate",
        ("easting", "xcoord"),
        (
            "rechtswert",
            "ostwert",
            "este",
            "est",
            "coordx",
            "coordenadax",
            "coordinatax",
            "coordonnéex",
            "abscisse",
            "x座標",
        ),
    ),
    "y": Column(
        "coordinate",
        ("northing", "ycoord"),
        (
            "hochwert",
            "nordwert",
            "norte",
            "nord",
            "coordy",
            "coordenaday",
            "coordinatay",
            "coordonnéey",
            "ordonnée",
            "y座標",
        ),
    ),
}
DIVISIONS = {
    "stratum": Column("tag", only_if_named=True),
    "group": Column("tag", only_if_named=True),
}
"""The columns that `by` and `localization.groups` name."""
_EMPLOYMENT = Column("number", ("emp", "employees", "workers", "jobs"))
_AREA = Column("number", ("areakm2", "areasqkm", "landarea"))
_PATENT = Column("code", ("patentid", "patentnumber", "patentno"))
_PATENT_DETAILS = {
    "patent": _PATENT,
    "applied": Column("date", ("applicationdate", "filingdate", "filed")),
    "subclass": Column("tag", ("patentsubclass",)),
}
_PLACED = (("lon", "lat"), ("x", "y"))

ESTABLISHMENTS = Layout(
    "establishments",
    {
        "industry": _INDUSTRY,
        **_POSITION,
        "id": Column("tag", ("plantid", "establishmentid", "facilityid", "trifd", "trifid")),
        "employment": _EMPLOYMENT,
        "region": Column("code", _REGION_CODES, (*_LATER_CODES, "county", "municipality")),
        **DIVISIONS,
    },
    tuple(("industry", *place) for place in (*_PLACED, ("geometry",), ("region",))),
    watches_others=True,
)
COUNTS = Layout(
    "counts",
    {
        "region": _REGION,
        "industry": _INDUSTRY,
        "plants": Column(
            "count",
            (
                *("establishments", "estab", "estabs", "est", "count", "firms", "n", "obsvalue"),
                *("annualavgestabs", "annualavgestabscount", "qtrlyestabs", "qtrlyestabscount"),
            ),
        ),
        "employment": _EMPLOYMENT,
        "herfindahl": Column("number", ("hhi",)),
        **DIVISIONS,
    },
    (("region", "industry", "plants"), ("region", "industry", "employment")),
    wide=("industry", "plants"),
    may_be_across=("industry", "region", "year"),
    watches_others=True,
)
REGIONS = Layout(
    "regions",
    {
        "region": _REGION,
        "name": Column(
            "text", ("regionname", "geoname", "countyname", "statename", "namelatn", "nutsname")
        ),
        **_POSITION,
        "area": _AREA,
        "economic_area": Column("number", ("usablearea",)),
        "boundary": Column("truth"),
        # The column that `by` names, if it gives each place its regions.
        "stratum": Column("tag", only_if_named=True, may_be_absent=True),
    },
    tuple(("region", *place) for place in (("geometry",), *_PLACED)),
    watches_others=True,
)
CENTRES = replace(
    REGIONS, name="centres", required=tuple(("region", *place) for place in (*_PLACED, ("area",)))
)
LINKS = Layout(
    "links",
    {
        "from": Column("code", ("source", "origin", "region1", "focal")),
        "to": Column("code", ("target", "destination", "region2", "neighbour", "neighbor")),
        "distance": Column("number", ("km", "length", "distancekm")),
        "weight": Column("number"),
    },
    (("from", "to"),),
)
INDUSTRY_NAMES = Layout(
    "industry_names",
    {
        "industry": replace(_INDUSTRY, synonyms=(*_INDUSTRY.synonyms, "code")),
        "name": Column("text", ("industryname", "title", "description", "label")),
        "group": Column("text", ("industrygroup",)),
    },
    (("industry", "name"),),
)
PANEL = Layout(
    "panel",
    {
        # In BEA's tables, "Region" is one of its eight groups of states.
        "region": Column("code", ("geofips", "region", *_REGION.synonyms)),
        "year": Column("code", ("time", "period", "timeperiod", "date")),
        "value": Column(
            "number", ("obsvalue", "gdppercapita", "gdppc", "income", "gdp", "datavalue")
        ),
    },
    (("region", "year", "value"),),
    wide=("year", "value"),
    may_be_across=("year", "region"),
    watches_others=True,
)
PATENTS = Layout(
    "patents",
    {
        **_PATENT_DETAILS,
        "class": Column("code", ("patentclass", "nclass", "mainclass")),
        "granted": Column("date", ("grantdate", "patentdate", "issued")),
        "assignee": Column("tag", ("assigneeid",)),
    },
    (("patent", "class", "applied", "granted"),),
)
PATENT_SUPPLEMENT = Layout(
    "patent_supplement", _PATENT_DETAILS, (("patent", "applied"), ("patent", "subclass"))
)
INVENTORS = Layout(
    "inventors",
    {
        "patent": _PATENT,
        "inventor": Column("tag", ("inventorid",)),
        "place": Column("code", ("placeid",)),
        "town": Column("text", ("city",)),
        "state": Column("text"),
        **{name: _POSITION[name] for name in ("lon", "lat")},
    },
    tuple(
        ("patent", "inventor", *home) for home in (("place",), ("town", "state"), ("lon", "lat"))
    ),
)
CITATIONS = Layout(
    "citations",
    {"cited": Column("code", ("citedpatent",)), "citing": Column("code", ("citingpatent",))},
    (("cited", "citing"),),
)
PLACES = Layout(
    "places",
    {
        "place": Column("code", ("placeid", "geoid", "fips", "id")),
        **_POSITION,
        "area": _AREA,
        "name": Column("text", ("placename",)),
        "state": Column("text", ("usps",)),
    },
    tuple(("place", *place, "area") for place in _PLACED),
)
SHAPES = Layout("shapes", {}, (("geometry",),))
LOOKUP = Layout("a lookup table", {"old": Column("code"), "new": Column("code")}, (("old", "new"),))
NOUNS = {"plants": "plant", "employment": "job"}


def measure_of(counts: pd.DataFrame) -> str:
    """The column that a table of counts is judged by: plants if it has them, or else jobs."""
    return "plants" if "plants" in counts else "employment"
