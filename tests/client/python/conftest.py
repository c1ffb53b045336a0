import pytest

from polard import Client
from support.daemon import PATIENCE
from support.frames import noisy_frames


@pytest.fixture(scope="session")
def sent(bin_dir):
    """Payload bits and LLRs of pc512 frames that are noisy, but all decodable."""
    return noisy_frames(bin_dir, 3000, ebn0=4.5)


@pytest.fixture
def client(shared_polard):
    with Client(shared_polard.address, timeout=PATIENCE) as client:
        yield client
