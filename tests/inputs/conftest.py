import warnings
from pathlib import Path

import pytest

import subknap


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Loads text or bytes from a file whose name gives nothing away."""
    path = tmp_path_factory.mktemp("formats") / "input"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return subknap.load(path, **options)

    return load


@pytest.fixture(scope="session")
def noted(read):
    """Like `read`, but also returns all notes as one text."""

    def load(content, **options):
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            return read(content, **options), " ".join(str(note.message) for note in notes)

    return load
