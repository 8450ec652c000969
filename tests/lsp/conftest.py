import os

import pytest
from lsp_client import Client
from lsp_models import RETRY


@pytest.fixture
def start():
    """Starts servers, and holds those still running at the end to a clean shutdown."""
    clients = []

    def start_one():
        clients.append(Client(os.environ["GRADUS"]))
        return clients[-1]

    yield start_one
    try:
        for client in clients:
            if not client.process.stdin.closed:
                client.shut_down()
    finally:
        for client in clients:
            client.process.kill()
            client.process.wait()


@pytest.fixture
def client(start, tmp_path):
    client = start()
    client.initialize(folder=tmp_path)
    return client


@pytest.fixture
def edit(client, tmp_path):
    """Opens a text as a file of the workspace."""
    return lambda text, name="model.shsm": client.open((tmp_path / name).as_uri(), text)


@pytest.fixture
def retry(edit):
    document = edit(RETRY, "retry.shsm")
    document.checked()
    return document
