"""What must hold of a study before any step of it starts."""

from agglom.study.alternatives import all_sources, alternatives_of, within_alternative
from agglom.study.analyses import DECLARED, part_of
from agglom.study.model import Study
from agglom.workflow.contents import require_files


def require_runnable(study: Study) -> None:
    _require_free_by(study)
    for name, alternative in alternatives_of(study).items():
        with within_alternative(name):
            _require_free_by(alternative)
    require_files(all_sources(study))


def _require_free_by(study: Study) -> None:
    """The results get a column named after `by`, so they must have none of that name."""
    if not study.by:
        return
    from agglom.core.results import require_free_name  # It loads pandas.

    for name in study.analyses:
        if DECLARED[name].stratified:
            require_free_name(study.by, part_of(name, "results").TABLES)
