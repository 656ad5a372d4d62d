"""A quick share of the fuzzing. `bench fuzz` runs thousands."""

from tests import fuzzing


def test_a_changed_sample_gives_a_result_or_a_refusal(tmp_path):
    files = fuzzing.samples()
    outcomes = {fuzzing.run(seed, tmp_path, files, seed % 10 == 0) for seed in range(100)}
    assert outcomes == {fuzzing.RESULT, fuzzing.REFUSAL}
