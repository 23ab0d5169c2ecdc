"""Assembling the outputs of the geography rules for the jobs that use them."""

from typing import Any

from agglom.geography.network import Network
from agglom.stages.links import network_of
from agglom.workflow.job import Job


def network_for(job: Job) -> Network:
    return network_of(job.table("lengths"), job.table("links", "standing"))


def economic_area_for(job: Job) -> Any:
    return job.table("economic_area")["economic_area"].to_numpy()
