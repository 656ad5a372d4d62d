"""The first tenth of the fault test. `bench store_faults` runs all 1,000."""

import pytest

from tests.core.store import faults


@pytest.mark.parametrize("seed", range(100))
def test_no_accident_gives_wrong_data_or_harms_a_sound_file(seed, tmp_path):
    name, path, case = faults.make(seed, tmp_path)
    assert faults.verdict(path, case) in (faults.RIGHT, faults.REFUSED), name
