"""Control patents and their distances, one patent at a time."""

import numpy as np
import pandas as pd

from tests.literal.densities import haversine


class Patents:
    def __init__(self, patents, inventors, citations, places):
        self.facts = patents.set_index("patent").to_dict("index")
        self.places = places.set_index("place").to_dict("index")
        self.citations = set(zip(citations["cited"], citations["citing"], strict=True))
        teams = inventors.drop_duplicates(["patent", "inventor"]).groupby("patent")
        self.homes = teams["place"].agg(list).to_dict()
        self.people = teams["inventor"].agg(set).to_dict()

    def related(self, a, b):
        same_firm = self.facts[a]["assignee"] == self.facts[b]["assignee"] != ""
        return a == b or same_firm or bool(self.people[a] & self.people[b])

    def controls(self, cited, citing, kind):
        keys, months = (["class"], 1) if kind == "class" else (["class", "subclass"], 6)
        model, window = self.facts[citing], pd.DateOffset(months=months)
        earliest, latest = model["applied"] - window, model["applied"] + window
        return {
            patent
            for patent, facts in self.facts.items()
            if all(facts[key] == model[key] for key in keys)
            and earliest <= facts["applied"] <= latest
            and (cited, patent) not in self.citations
            and not self.related(cited, patent)
        }

    def distance(self, a, b, kind):
        every = [self._apart(p, q) for p in self.homes[a] for q in self.homes[b]]
        return min(every) if kind == "minimum" else np.median(every)

    def _apart(self, p, q):
        if p == q:
            return 128 / (45 * np.pi) * np.sqrt(self.places[p]["area"] / np.pi)
        return haversine(*([self.places[r]["lon"], self.places[r]["lat"]] for r in (p, q)))
