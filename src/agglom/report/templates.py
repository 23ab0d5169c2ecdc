"""The page's templates. Every value in them is escaped."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

FRAME = Path(__file__).parent / "page"


def rendered(template: Path, **context: Any) -> str:
    loader = FileSystemLoader([template.parent, FRAME])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(template.name).render(**context)
