import pytest


@pytest.fixture(params=["local", "polard"])
def where(request):
    """Runs a test once in-process and once through a daemon."""
    if request.param == "local":
        return ["--local"]
    return ["--server", request.getfixturevalue("shared_polard").address]
