"""An error in a sentence, for the comments of a drafted study."""

import re

from agglom.core.errors import InputError
from agglom.inputs.remedies import UNSPECIFIED

_FILE_NAME = r"^.*?\.\w+(/\S+)?( and [\d,]+ more)?: "
_END_OF_SENTENCE = r"(?<=[\w')]\.) (?=[A-Z'])"


def summary_of(error: InputError) -> str:
    """What is wrong, without the file, the row numbers or what to do."""
    if error.problem and error.problem.code != UNSPECIFIED:
        return error.problem.summary
    return _first_sentence(str(error))


def _first_sentence(message: str) -> str:
    """For the errors that have no `Problem`, as those of the analyses' checks. It is only shown."""
    first_line = message.partition("\n")[0]
    text = re.sub(_FILE_NAME, "", first_line)
    sentence = re.split(_END_OF_SENTENCE, text)[0]
    return sentence[:1].upper() + sentence[1:]
