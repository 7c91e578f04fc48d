"""What can be read from the packages without a Pd to load them."""
import functools
import os
import re
import shutil
import subprocess
import zipfile

import pytest

from macho import MachO
from pdtest import PD

on = pytest.mark.on
USED_OF_SNDFILE = {"sf_open_virtual", "sf_readf_float", "sf_seek", "sf_close"}
USED_OF_KISSFFT = {"kiss_fftr_alloc", "kiss_fftr", "kiss_fftri", "kiss_fft_next_fast_size"}
# zig has slower ones of its own, which a slip in linking puts in their place.
FROM_THE_SYSTEM = {"exp", "log", "pow", "memset"}


def output(*command):
    return subprocess.check_output(command, text=True, env={**os.environ, "LC_ALL": "C"})


@functools.cache
def exports_of_pd():
    return set(output("nm", "-D", "--defined-only", "-j", shutil.which(PD)).split())


def check_taken_from_pd(imports, float_size):
    """Each is in Debian's Pd, the oldest that struck runs in, which has both kinds of class_new."""
    assert imports - exports_of_pd() == set()
    assert imports & {"class_new", "class_new64"} == {f"class_new{float_size}".replace("32", "")}


def test_it_has_its_binaries_and_their_licences(package):
    found = [path for path in package.folder.iterdir()
             if path.is_file() and path.read_bytes()[:2] in (b"\x7fE", b"MZ", b"\xcf\xfa")]
    assert sorted(found) == sorted(package.binaries)
    for name, words in [("libsndfile-LGPL-2.1", "LESSER GENERAL PUBLIC"), ("flac", "Josh Coalson"),
                        ("libsndfile", "de Castro Lopo"), ("kissfft", "Mark Borgerding")]:
        assert words in (package.folder / "licenses" / f"{name}.txt").read_text(encoding="utf-8")


def test_the_source_package_has_the_sources_of_the_libraries(package):
    [sources] = package.file.parent.glob("*(Sources).dek")
    names = " ".join(zipfile.ZipFile(sources).namelist())
    for library in "libsndfile", "flac", "kissfft":
        assert len(re.findall(rf"library-sources/{library}_\S+\.(orig|debian)\.tar", names)) == 2


def symbols_of_elf(path):
    """Its exports, its imports from glibc, and its other imports."""
    rows = [line.split()[-2:] for line in output("llvm-nm", "-D", path).splitlines()]
    return ({name for kind, name in rows if kind not in "Uw"},
            {name.split("@")[0] for kind, name in rows if kind == "U" and "@GLIBC" in name},
            {name for kind, name in rows if kind == "U" and "@GLIBC" not in name})


@on("linux")
def test_linux_binaries_need_only_glibc_2_17(package):
    machine = {"amd64": "X86-64", "arm64": "AArch64", "armv7": "ARM"}[package.cpu]
    for file in package.binaries:
        facts = output("readelf", "-W", "--file-header", "--dynamic", "--version-info", file)
        assert re.search(rf"Machine: .*{machine}$", facts, re.M)
        assert ("hard-float ABI" in facts) == (package.cpu == "armv7")
        assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", facts))) <= 17
        needed = re.findall(r"Shared library: \[(.*)\]", facts)
        assert [name for name in needed if not re.match(r"lib(c|m|dl|pthread)\.so|ld-", name)] == []


@on("linux")
def test_linux_symbols(package):
    for file, float_size, setup in package.externals:
        exports, from_glibc, from_pd = symbols_of_elf(file)
        assert exports == {setup}
        check_taken_from_pd(from_pd, float_size)
        assert setup != "struckcore_tilde_setup" or from_glibc >= FROM_THE_SYSTEM
    for file, used in (package.sndfile, USED_OF_SNDFILE), (package.kissfft, USED_OF_KISSFFT):
        exports, _, unresolved = symbols_of_elf(file)
        assert exports >= used and not unresolved


@on("macos")
def test_macos_binaries_are_for_their_processor_and_system(package):
    for binary in map(MachO, package.binaries):
        assert binary.cpu == package.cpu
        assert binary.oldest_macos == {"amd64": "10.13", "arm64": "11.0"}[package.cpu]
        assert binary.libraries == ["/usr/lib/libSystem.B.dylib"]
        # Unused parts of zig's run-time library ask for this, which came with macOS 10.15.
        assert "_availability_version_check" not in binary.imports("libSystem")


@on("macos")
def test_macos_symbols(package):
    for file, float_size, setup in package.externals:
        binary = MachO(file)
        assert binary.exports == {setup}
        check_taken_from_pd(binary.imports("flat-namespace"), float_size)
        assert setup != "struckcore_tilde_setup" or binary.imports("libSystem") >= FROM_THE_SYSTEM
    for file, used in (package.sndfile, USED_OF_SNDFILE), (package.kissfft, USED_OF_KISSFFT):
        assert MachO(file).exports >= used and not MachO(file).imports("flat-namespace")


@on("macos-arm64")
def test_binaries_for_apple_silicon_are_signed(package):
    assert [file for file in package.binaries if not MachO(file).is_signed] == []
    spoilt = bytearray(package.kissfft.read_bytes())
    spoilt[len(spoilt) // 2] ^= 1
    package.kissfft.write_bytes(spoilt)
    assert not MachO(package.kissfft).is_signed


def facts_of_dll(path):
    """The libraries that it needs, its exports, and its imports."""
    facts = output("x86_64-w64-mingw32-objdump", "-p", path)
    assert "pei-x86-64" in facts
    return (set(re.findall(r"DLL Name: (.*)", facts)) - {"KERNEL32.dll", "msvcrt.dll"},
            set(re.findall(r"^\t\[ *\d+\] (\w+)$", facts, re.M)),
            set(re.findall(r"^\t\w+\t +\d+  (\w+)$", facts, re.M)))


@on("windows")
def test_windows_symbols(package):
    for file, float_size, setup in package.externals:
        needed, exports, imports = facts_of_dll(file)
        assert needed == {{32: "pd.dll", 64: "pd64.dll"}[float_size]} and exports == {setup}
        check_taken_from_pd({name for name in imports if name.startswith("class_")}, float_size)
    for file, used in (package.sndfile, USED_OF_SNDFILE), (package.kissfft, USED_OF_KISSFFT):
        needed, exports, _ = facts_of_dll(file)
        assert exports >= used and not needed
    assert "winpthreads" in (package.folder / "LICENSE-mingw-w64.txt").read_text(encoding="utf-8")


@on("windows")
def test_nothing_counts_on_a_stack_aligned_for_avx(package):
    """Windows aligns it to 16 bytes only."""
    code = output("x86_64-w64-mingw32-objdump", "-d", package.build / "libstruck.a")
    assert "%ymm" in code
    aligned = re.findall(r"\tvmov(?:ap[sd]|dqa\d*) .*%[yz]mm.*", code)
    assert [move for move in aligned if re.search(r"\(%r[sb]p", move)] == []
