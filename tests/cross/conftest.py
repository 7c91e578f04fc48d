"""A test that takes `package` runs on each package of `make packages`, unzipped. The mark
`on("linux", "macos-arm64")` narrows that to the targets whose names start so."""
import os
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from pdtest import ROOT
from tables import EXTERNALS

BUILD = ROOT / os.environ.get("STRUCK_BUILD", "build")
TARGETS = os.environ.get("STRUCK_TARGETS", "").split()
# deken's name of the system, and the endings of its externals and of its shared libraries.
SYSTEMS = {"linux": ("Linux", "pd_linux", "so", "so"), "windows": ("Windows", "dll", "dll", "dll"),
           "macos": ("Darwin", "pd_darwin", "so", "dylib")}


@dataclass
class Package:
    target: str
    folder: Path

    def __post_init__(self):
        system, self.cpu = self.target.split("-")
        name, single, double, shared = SYSTEMS[system]
        platform = f"{name}-{self.cpu}"
        [self.file] = (BUILD / "packages").glob(f"*({platform}-32)({platform}-64).dek")
        self.build = BUILD / "targets" / self.target
        self.emulator = [str(ROOT / word) if "/" in word else word
                         for word in os.environ.get(f"EMULATOR_{system}_{self.cpu}", "").split()]
        self.sndfile, self.kissfft = (self.folder / f"lib{library}-struck.{shared}"
                                      for library in ("sndfile", "kissfft"))
        endings = {32: single, 64: f"{platform.lower()}-64.{double}"}
        # The file, the float size and the setup function of each.
        self.externals = [(self.folder / f"{name}.{ending}", size,
                           name.replace("~", "_tilde") + "_setup")
                          for name in sorted(EXTERNALS) for size, ending in endings.items()]
        self.binaries = [self.sndfile, self.kissfft, *(file for file, _, _ in self.externals)]


def pytest_configure(config):
    config.addinivalue_line("markers", "on: the targets that a test is for")


def pytest_generate_tests(metafunc):
    if "package" in metafunc.fixturenames:
        mark = metafunc.definition.get_closest_marker("on")
        metafunc.parametrize("package", [target for target in TARGETS if not mark
                                         or target.startswith(mark.args)], indirect=True)


@pytest.fixture(name="package")
def unzip(request, tmp_path):
    package = Package(request.param, tmp_path / "my externals" / "struck")
    zipfile.ZipFile(package.file).extractall(package.folder.parent)
    return package
