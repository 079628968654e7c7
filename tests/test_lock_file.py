"""The locked libraries have wheels for each Python and system that docs/installation.md names."""

import tomllib
from functools import cache

import pytest
from packaging import tags
from packaging.markers import Marker
from packaging.specifiers import SpecifierSet
from packaging.utils import parse_wheel_filename

from tests.days import ROOT

LOCK = tomllib.loads((ROOT / "uv.lock").read_text(encoding="utf-8"))
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
MINORS = [minor for minor in range(30) if f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])]


def linux(processor, glibc=34):
    return "linux", [f"manylinux_2_{minor}_{processor}" for minor in range(5, glibc + 1)] + [
        f"manylinux2014_{processor}"
    ]


def macos(processor):
    return "darwin", list(tags.mac_platforms((12, 0), processor))


def without_wheels(minor, system, platforms):
    python = (3, minor)
    usable = {
        *tags.cpython_tags(python, [f"cp3{minor}"], platforms),
        *tags.compatible_tags(python, platforms=platforms),
    }
    environment = {"python_full_version": f"3.{minor}.0", "sys_platform": system}

    @cache
    def lacking(name, version=None, extras=()):
        (package,) = (
            p for p in LOCK["package"] if p["name"] == name and version in (None, p["version"])
        )
        wheels = (wheel["url"].rpartition("/")[2] for wheel in package.get("wheels", ()))
        found = set() if any(usable & parse_wheel_filename(w)[3] for w in wheels) else {name}
        optional = (need for extra in extras for need in package["optional-dependencies"][extra])
        for need in (*package.get("dependencies", ()), *optional):
            if "marker" not in need or Marker(need["marker"]).evaluate(environment):
                found |= lacking(need["name"], need.get("version"), tuple(need.get("extra", ())))
        return found

    return lacking(PROJECT["name"]) - {PROJECT["name"]}


@pytest.mark.parametrize(
    "system",
    [linux("x86_64"), linux("aarch64"), macos("arm64"), ("win32", ["win_amd64"])],
    ids=["Linux x86-64", "Linux ARM64", "Apple silicon", "Windows"],
)
def test_nothing_needs_a_compiler_on_a_named_system(system):
    assert MINORS == [11, 12, 13, 14]
    assert [without_wheels(minor, *system) for minor in MINORS] == [set()] * len(MINORS)


@pytest.mark.parametrize(
    ("system", "library"),
    [
        (macos("x86_64"), "numba"),
        (("linux", ["musllinux_1_2_x86_64"]), "numba"),
        (("win32", ["win_arm64"]), "highspy"),
        (linux("x86_64", glibc=33), "routingkit-cch"),
    ],
)
def test_the_systems_that_are_left_out_do_lack_a_wheel(system, library):
    assert library in without_wheels(MINORS[-1], *system)
