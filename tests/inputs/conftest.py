import pytest

from agglom.core.notes import Notes
from agglom.inputs.catalogue import read_input
from agglom.inputs.sources import Inputs, Source


class Reader:
    """Writes files and reads them as one input."""

    def __init__(self, folder):
        self.folder, self.notes = folder, Notes()

    def __call__(self, name, *contents, **options):
        paths = [str(self.file(content, at)) for at, content in enumerate(contents)]
        return read_input(name, Inputs(**{name: Source(path=paths, **options)}), self.notes)

    def file(self, content, number=0):
        if not isinstance(content, str | bytes):
            return content
        path = self.folder / f"file{number}.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    @property
    def said(self):
        return "\n".join(note.message for note in self.notes.entries)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
