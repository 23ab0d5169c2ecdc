"""The fonts of the figures.

Each PDF embeds the letters that it uses. Cutting them out of the whole of DejaVu Sans takes as long
as all the rest of the drawing, so the common letters are cut out once, into a font of their own.
"""

from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager
from platformdirs import user_cache_path

from agglom.core.atomic import atomically

_COMMON_FAMILY = "DejaVu Sans Common"
_COMMON_LETTERS = "".join(map(chr, range(0x20, 0x17F))) + "ΓΔΨαγδζημτψ–—‘’“”…−≤≥"


def font_families() -> list[str]:
    """Make the fonts known to matplotlib, and give them in the order in which they are tried."""
    # Importing the font's package would change the global style, so only its file is used.
    japanese: Any = find_spec("matplotlib_fontja")
    font_manager.fontManager.addfont(Path(japanese.origin).parent / "fonts" / "ipaexg.ttf")
    families = ["DejaVu Sans", "IPAexGothic"]
    with suppress(OSError):  # With nowhere to write, the whole font serves.
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            font_manager.fontManager.addfont(_common_part(name))
        families.insert(0, _COMMON_FAMILY)
    return families


def _common_part(name: str) -> Path:
    """The file of a font cut down to the common letters. It is made once, in the user's cache."""
    path = user_cache_path("agglom") / "fonts" / matplotlib.__version__ / name
    if not path.is_file():
        from fontTools import subset

        options = subset.Options(layout_features=[], legacy_kern=True, notdef_outline=True)
        options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB", "MATH"]
        font = subset.load_font(Path(matplotlib.get_data_path(), "fonts", "ttf", name), options)
        cutter = subset.Subsetter(options)
        cutter.populate(text=_COMMON_LETTERS)
        cutter.subset(font)
        for record in font["name"].names:
            renamed = str(record).replace("DejaVu Sans", _COMMON_FAMILY)
            record.string = renamed.replace("DejaVuSans", _COMMON_FAMILY.replace(" ", ""))
        with atomically(path) as partial:
            font.save(partial)
    return path
