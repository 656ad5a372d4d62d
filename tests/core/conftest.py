import pytest

pytest.register_assert_rewrite("tests.core.logbook.support", "tests.core.logbook.simulated")
