"""Run by name, first among the tests in a Pd on a processor without AVX."""
from pdtest import kernels


def test_the_processor_has_no_avx():
    assert kernels() == ["sse2", "portable"]
