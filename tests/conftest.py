import pytest

from hhc_core.geo.servers import NOMINATIM_VARIABLE, OSRM_VARIABLES


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test sees the user's data, or their servers."""
    monkeypatch.setenv("HHC_DATA_DIR", str(tmp_path / "data"))
    for name in (NOMINATIM_VARIABLE, *OSRM_VARIABLES.values(), "HHC_SIGN_IN"):
        monkeypatch.delenv(name, raising=False)
