import os
import socket
import sys

import pytest

from sitesupply.logistics import requirements
from sitesupply.logistics.requirements import Requirement
from sitesupply.tests.plugin.wheels import only_from


@pytest.fixture
def wheels(tmp_path, monkeypatch):
    """The only place where pip looks. SiteSupply needs `brick` and `mortar` for this test."""
    folder = tmp_path / "wheels"
    folder.mkdir()
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    for name, value in only_from(folder).items():
        monkeypatch.setenv(name, value)
    needed = tuple(Requirement(name, name, "2.0", "walls") for name in ("brick", "mortar"))
    monkeypatch.setattr(requirements, "REQUIREMENTS", needed)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield folder
    for name in ("brick", "mortar", "sand"):
        sys.modules.pop(name, None)


@pytest.fixture
def server(wheels, monkeypatch):
    """pip's package server: it refuses connections, or after `listen()` never answers."""
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        monkeypatch.delenv("PIP_NO_INDEX")
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{port.getsockname()[1]}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield port
