"""The version of a wheel follows PEP 440."""

import runpy
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("release", "version"),
    [
        ("v1.2.3", "1.2.3"),
        ("v1.2.3-rc1", "1.2.3rc1"),
        ("v1.2.3-beta.2-4-gabc", "1.2.3b2+4.gabc"),
        ("v1.2.3-4-gabc-dirty", "1.2.3+4.gabc.dirty"),
        ("1.2.3rc1+4.gabc", "1.2.3rc1+4.gabc"),
        ("abc", "0+abc"),
    ],
)
def test_version(release, version):
    wheels = runpy.run_path(str(Path(__file__).parents[1] / "packaging" / "wheels.py"))
    assert wheels["_version"](release) == version
