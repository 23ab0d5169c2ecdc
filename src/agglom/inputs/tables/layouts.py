"""The columns of each input, and the names under which people write them."""

from dataclasses import replace

from agglom.inputs.files.layout import Column, Layout

_REGION_CODES = "regionid regioncode geoid geofips fips fipscode countyfips geoid20 geoid10 nutsid"
_REGION = Column("code", f"{_REGION_CODES} county municipality statefips state code id 地域")
_INDUSTRY = Column(
    "code",
    "industrycode industryid naics naicscode naics6 naics4 primarynaics sic siccode nace nacecode "
    "isic jsic sector 産業",
)
_POSITION = {
    "lon": Column("coordinate", "longitude lng long intptlong intptlon 経度"),
    "lat": Column("coordinate", "latitude intptlat 緯度"),
    "x": Column("coordinate", "easting xcoord"),
    "y": Column("coordinate", "northing ycoord"),
}
_EMPLOYMENT = Column("number", "emp employees workers jobs")
_AREA = Column("number", "areakm2 areasqkm landarea")
_PATENT = Column("code", "patentid patentnumber patentno")
_PATENT_DETAILS = {
    "patent": _PATENT,
    "applied": Column("date", "applicationdate filingdate filed"),
    "subclass": Column("tag", "patentsubclass"),
}

ESTABLISHMENTS = Layout(
    "establishments",
    {
        "industry": _INDUSTRY,
        **_POSITION,
        "id": Column("tag", "plantid establishmentid facilityid"),
        "employment": _EMPLOYMENT,
        "region": Column("code", _REGION_CODES),
    },
    ("industry lon lat", "industry x y", "industry geometry", "industry region"),
)
COUNTS = Layout(
    "counts",
    {
        "region": _REGION,
        "industry": _INDUSTRY,
        "plants": Column("count", "establishments estab estabs est count firms n"),
        "employment": _EMPLOYMENT,
        "herfindahl": Column("number", "hhi"),
    },
    ("region industry plants",),
    wide="industry",
)
REGIONS = Layout(
    "regions",
    {
        "region": _REGION,
        "name": Column("text", "regionname geoname countyname statename"),
        **_POSITION,
        "area": _AREA,
        "economic_area": Column("number", "usablearea"),
        "boundary": Column("truth"),
    },
    ("region geometry", "region lon lat area", "region x y area"),
)
PANEL_REGIONS = replace(REGIONS, required=("region geometry", "region lon lat", "region x y"))
CENTRES = replace(REGIONS, name="centres", required=("region lon lat", "region x y", "region area"))
LINKS = Layout(
    "links",
    {
        "from": Column("code", "source origin region1"),
        "to": Column("code", "target destination region2 neighbour neighbor"),
        "distance": Column("number", "km length distancekm"),
    },
    ("from to",),
)
INDUSTRY_NAMES = Layout(
    "industry_names",
    {
        "industry": replace(_INDUSTRY, synonyms=f"{_INDUSTRY.synonyms} code"),
        "name": Column("text", "industryname title description label"),
        "group": Column("text", "industrygroup"),
    },
    ("industry name",),
)
PANEL = Layout(
    "panel",
    {
        # In BEA's tables, "Region" is one of its eight groups of states.
        "region": Column("code", f"geofips region {_REGION.synonyms}"),
        "year": Column("code", "time period timeperiod date"),
        "value": Column("number", "obsvalue gdppercapita gdppc income gdp datavalue"),
    },
    ("region year value",),
    wide="year",
)
PATENTS = Layout(
    "patents",
    {
        **_PATENT_DETAILS,
        "class": Column("code", "patentclass nclass mainclass"),
        "granted": Column("date", "grantdate patentdate issued"),
        "assignee": Column("tag", "assigneeid"),
    },
    ("patent class applied granted",),
)
PATENT_SUPPLEMENT = Layout(
    "patent_supplement", _PATENT_DETAILS, ("patent applied", "patent subclass")
)
INVENTORS = Layout(
    "inventors",
    {
        "patent": _PATENT,
        "inventor": Column("tag", "inventorid"),
        "place": Column("code", "placeid"),
        "town": Column("text", "city"),
        "state": Column("text"),
        **{name: _POSITION[name] for name in ("lon", "lat")},
    },
    ("patent inventor place", "patent inventor town state", "patent inventor lon lat"),
)
CITATIONS = Layout(
    "citations",
    {"cited": Column("code", "citedpatent"), "citing": Column("code", "citingpatent")},
    ("cited citing",),
)
PLACES = Layout(
    "places",
    {
        "place": Column("code", "placeid geoid fips id"),
        **_POSITION,
        "area": _AREA,
        "name": Column("text", "placename"),
        "state": Column("text", "usps"),
    },
    ("place lon lat area", "place x y area"),
)
SHAPES = Layout("shapes", {}, ("geometry",))
