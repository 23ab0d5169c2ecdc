"""Where the Snakefile, its rules and the bundled studies and data are."""

from agglom.core.fingerprint import PACKAGE

_CHECKOUT = PACKAGE.parent.parent
# An editable install holds a stale copy of these files, so a checkout comes first.
HOME = _CHECKOUT if PACKAGE.parent.name == "src" else PACKAGE / "bundled"
SNAKEFILE = HOME / "Snakefile"
EXAMPLE_STUDY = HOME / "config" / "example.yaml"
EXAMPLE_DATA = PACKAGE / "example" / "data"
