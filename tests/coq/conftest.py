import pytest

from subknap_proofs.coq.building import INSTALL_HINT, is_installed


@pytest.fixture(autouse=True)
def _skip_without_coq(request):
    if request.node.get_closest_marker("coq") and not is_installed():
        pytest.skip(INSTALL_HINT)
