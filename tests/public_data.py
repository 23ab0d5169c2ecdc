"""The real data of AGGLOM_DATA on the example's maps. Benchmarks use this too."""

from types import SimpleNamespace

import geopandas

from agglom.core.home import EXAMPLE_DATA
from agglom.core.notes import Notes
from agglom.inputs.catalogue import read_input
from agglom.inputs.publishers.us_states import CONTIGUOUS
from agglom.inputs.sources import Inputs
from agglom.regional.chain import RegionalData
from agglom.regional.links import network_of
from agglom.regional.settings import Industries


def us_states():
    """The 48 states and DC by postal code. Those are listed in the order of their FIPS codes."""
    counties = geopandas.read_parquet(EXAMPLE_DATA / "counties.parquet")
    states = counties.assign(geometry=counties.make_valid()).dissolve(counties["region"].str[:2])
    return states[["geometry"]].reset_index(drop=True).assign(region=CONTIGUOUS)


def county_inputs(data):
    return {
        "counts": str(data / "us-counties/counts.csv.gz"),
        "industry_names": str(data / "us-counties/industries.csv"),
        "centres": str(data / "us-counties/centres.csv"),
        "regions": str(EXAMPLE_DATA / "counties.parquet"),
        "roads": str(EXAMPLE_DATA / "highways.parquet"),
        "land_cover": {
            "path": str(EXAMPLE_DATA / "land_cover.tif"),
            "unusable": [0, 1, 2, 3, 4, 5, 11],
        },
    }


def tri_source(data, states=()):
    """The manufacturing plants of the contiguous US, or of some states."""
    keep = {"industry": ["3*"], "State": list(states or CONTIGUOUS)}
    return {"path": str(data / "us-plants/TRI_2018.csv.gz"), "format": "tri", "keep": keep}


def tri_plants(data, states=()):
    return read_input("establishments", Inputs(establishments=tri_source(data, states)), Notes())


def us_counties(data, codes=("*",)):
    sources, notes = county_inputs(data), Notes()
    for name in ("counts", "centres", "regions"):
        sources[name] = {"path": sources[name], "keep": {"region": list(codes)}}
    inputs = Inputs(**sources)
    read = {name: read_input(name, inputs, notes) for name in inputs.given()}
    chain = RegionalData(read, notes)
    return SimpleNamespace(
        chain=chain,
        regions=chain.regions,
        network=network_of(chain.lengths, chain.standing),
        area=chain.economic_area["economic_area"].to_numpy(),
        counts=chain.counts_by_stratum(Industries())[""],
    )
