"""A clone of the last commit, in a path with spaces and with no ../shared beside it."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import installed
from pdtest import ROOT

QUICK = "CFLAGS=-Og"
BARE = "BUILD=build/bare", QUICK  # without the analysis


def run(*command, cwd=None, **variables):
    """In a user's environment: nothing comes down from the make that runs these tests."""
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "PD") if name in os.environ}
    done = subprocess.run(command, cwd=cwd, env=kept | variables, text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module", name="clone")
def make_clone(tmp_path_factory):
    clone = tmp_path_factory.mktemp("clone") / "Pd's libraries (new)" / "struck 1"
    run("git", "clone", "--quiet", ROOT.as_uri(), clone)
    return clone


def test_the_c_library_builds_with_nothing_of_pd(clone, tmp_path):
    """Each header of Pd is hidden behind one that stops the compiler."""
    for folder in (tmp_path, tmp_path / "pd"):
        folder.mkdir(exist_ok=True)
        for name in ("m_pd.h", "m_imp.h", "g_canvas.h", "s_stuff.h"):
            (folder / name).write_text("#error this is a header of Pd\n")
    run("make", "lib", *BARE, "PDLIBBUILDER_DIR=nowhere", cwd=clone,
        CPATH=str(tmp_path), PKG_CONFIG_LIBDIR=str(tmp_path))
    assert " T struck_new" in run("nm", "build/bare/libstruck.a", cwd=clone)


def test_without_the_analysis_libraries_the_rest_builds_and_plays(clone, tmp_path):
    for folder in run("pkg-config", "--variable=pc_path", "pkg-config").strip().split(":"):
        for file in Path(folder).glob("*.pc"):
            if not file.name.startswith(("sndfile", "kissfft")):
                shutil.copy(file, tmp_path)
    said = run("make", "test-pd", *BARE, "PYTEST_ARGS=-k 'what_it_did or without_complaint'",
               cwd=clone, PKG_CONFIG_LIBDIR=str(tmp_path))
    assert "Left out: [impactfit], for lack of libsndfile kissfft" in said
    assert not list(clone.glob("build/bare/stage/struck/impactfit.*"))


@pytest.mark.parametrize("header, user, other", [
    ("pd/common/object.h", "pd/legacy/struckvoices", "instrument/limiter"),
    ("instrument/limiter.h", "pd/legacy/strucklimit~", "pd/bounce"),
    ("struck.h", "pd/struckcore~", "base/bark")])
def test_a_changed_header_rebuilds_what_includes_it(clone, header, user, other):
    def times():
        run("make", QUICK, cwd=clone)
        files = [*(next(build.glob(f"src/{name}.*o")) for name in (user, other)),
                 next(build.glob(f"{Path(user).name}.*"))]
        return [file.stat().st_mtime_ns for file in files]
    build = clone / "build"
    before = times()
    (clone / "src" / header).touch()
    assert [new > old for new, old in zip(times(), before)] == [True, False, True]


def test_install_gives_the_whole_library_which_outlives_the_build(clone, tmp_path):
    folder = tmp_path / "my externals"
    said = run("make", "install", QUICK, f"PDLIBDIR={folder}", cwd=clone)
    assert f"installed in {folder}/struck" in said
    run("make", "install", QUICK, "PDLIBDIR=/usr/lib/pd/extra", "DESTDIR=build/a root", cwd=clone)
    installed.check_complete(clone / "build/a root/usr/lib/pd/extra/struck")
    assert run("git", "status", "--porcelain", cwd=clone) == ""
    run("make", "clean", cwd=clone)
    installed.check_all(folder / "struck", tmp_path)
