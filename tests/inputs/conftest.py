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
