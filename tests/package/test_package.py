"""The deken package, as Pd's package manager installs it."""
import hashlib
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import installed
import tables
from pdtest import ROOT, STAGE
from screen import Screen, wait_for

FOLDER = ROOT / os.environ.get("STRUCK_PACKAGE", "build/package")


@pytest.fixture(scope="module", name="package")
def find_package():
    [package] = FOLDER.glob("*(Linux-*).dek")
    return package


@pytest.fixture(scope="module", name="library")
def unzip(package, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unzipped") / "my externals"
    zipfile.ZipFile(package).extractall(folder)
    assert os.listdir(folder) == ["struck"]
    return folder / "struck"


def test_unzipped_it_plays_and_opens(library, tmp_path):
    installed.check_all(library, tmp_path)


@pytest.mark.parametrize("name, files", [
    ("libsndfile", ["libsndfile.so.1", "libsndfile.so"]),
    ("KISS FFT", ["libkissfft-float.so.131", "libkissfft-float.so"]),
])
def test_without_a_library_only_analysis_fails_and_names_it(library, name, files, tmp_path):
    for file in files:
        (tmp_path / file).touch()  # the loader stops at the first file of the name
    hidden = {"LD_LIBRARY_PATH": str(tmp_path)}
    installed.check_patches_open(library, tmp_path, env=hidden)
    installed.check_plays(library, env=hidden)
    result = installed.analyse(library, env=hidden, errors=1)
    assert f"lacks the library {name}" in result.errors[0]
    assert result.messages("info")[-1] == ["failed"]


def test_the_object_list_describes_every_object_but_the_legacy_ones(package):
    listed = dict(line.split("\t") for line in Path(f"{package}.txt").read_text().splitlines())
    with_help = {path.name.removesuffix("-help.pd") for path in ROOT.glob("help/*-help.pd")}
    assert tables.LEGACY and set(listed) == (with_help | tables.EXTERNALS) - tables.LEGACY
    assert [text for text in listed.values() if len(text.split()) < 3 or "\\" in text] == []


def deken_says(package, folder, monkeypatch):
    monkeypatch.setenv("STRUCK_DEK", str(package.resolve()))
    monkeypatch.setenv("STRUCK_INTO", str(folder))
    with Screen(["-path", str(Path(__file__).parent)]) as screen:
        return wait_for(lambda: screen.said.messages("deken"), "the package manager")[0]


def test_pds_package_manager_accepts_and_installs_it(package, tmp_path, monkeypatch):
    version = package.name.split("[v")[1].split("]")[0]
    assert f"VERSION {version};" in (ROOT / "struck-meta.pd").read_text()
    assert deken_says(package, tmp_path, monkeypatch) == ["struck", version, "fits", 1]
    installed.check_complete(tmp_path / "struck")


def test_pds_package_manager_would_notice_a_wrong_platform(package, tmp_path, monkeypatch):
    wrong = Path(shutil.copy(package, tmp_path / "struck[v0.0.0](Linux-ppc-32).dek"))
    assert deken_says(wrong, tmp_path, monkeypatch)[2:] == ["fits", 0]


def test_the_checksum(package):
    assert Path(f"{package}.sha256").read_text() == hashlib.sha256(package.read_bytes()).hexdigest()


def test_the_same_files_give_the_same_package(package, tmp_path):
    copy = shutil.copytree(STAGE / "struck", tmp_path / "struck", copy_function=shutil.copy)
    subprocess.run([sys.executable, ROOT / "src/make/package.py", copy, tmp_path,
                    "--platforms", "any"], check=True)
    assert next(tmp_path.glob("*(any).dek")).read_bytes() == package.read_bytes()


def test_the_source_package_holds_what_git_does():
    [sources] = FOLDER.glob("*(Sources).dek")
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")
    packed = {name.removeprefix("struck/") for name in zipfile.ZipFile(sources).namelist()}
    assert set(tracked[:-1]) - packed == {".gitignore"}
