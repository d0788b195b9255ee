"""Fixtures that any test may name."""

import pytest


@pytest.fixture
def saved(tmp_path):
    """A function that saves a text or bytes in a file, and gives its path."""

    def save(content, name="file"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save
