"""What can be read from the packages for other machines without a Pd to load them."""
import os
import re
import subprocess
import zipfile

import pytest

from pdtest import ROOT
from tables import EXTERNALS

CROSS = ROOT / os.environ.get("STRUCK_CROSS", "build/cross")


def externals(build, platform, extension, folder):
    """Unzips a package, and gives each external's setup function and file."""
    [package] = (CROSS / build / "package").glob(f"*({platform}).dek")
    zipfile.ZipFile(package).extractall(folder)
    return [(name.replace("~", "_tilde") + "_setup", folder / "struck" / f"{name}.{extension}")
            for name in sorted(EXTERNALS)]


def output(*command):
    return subprocess.check_output(command, text=True, env={**os.environ, "LC_ALL": "C"})


@pytest.mark.parametrize("build, platform, extension, machine, class_new", [
    ("arm64", "Linux-arm64-32", "pd_linux", "AArch64", "class_new"),
    ("arm32", "Linux-armv7-32", "pd_linux", "ARM", "class_new"),
    ("clang", "Linux-amd64-64", "linux-amd64-64.so", "X86-64", "class_new64"),
])
def test_linux_externals(build, platform, extension, machine, class_new, tmp_path):
    for setup, file in externals(build, platform, extension, tmp_path):
        facts = output("readelf", "-W", "--file-header", "--dynamic", "--dyn-syms", file)
        assert re.search(rf"Machine: .*{machine}$", facts, re.M)
        assert re.search(rf" UND {class_new}$", facts, re.M)
        assert re.findall(r"GLOBAL +DEFAULT +\d+ (\w+)", facts) == [setup]
        needed = re.findall(r"Shared library: \[(.*)\]", facts)
        assert [name for name in needed if not re.match(r"lib[cm]\.so|ld-linux", name)] == []


def test_windows_externals(tmp_path):
    for setup, file in externals("windows", "Windows-amd64-32", "dll", tmp_path):
        facts = output("x86_64-w64-mingw32-objdump", "-p", "-d", file)
        assert set(re.findall(r"DLL Name: (.*)", facts)) == {"pd.dll", "KERNEL32.dll", "msvcrt.dll"}
        assert re.findall(r"^\t\[ *\d+\] (\w+)$", facts, re.M) == [setup]
        # Windows aligns the stack to 16 bytes only.
        aligned = re.findall(r"\tvmov(?:ap[sd]|dqa\d*) .*%[yz]mm.*", facts)
        assert [move for move in aligned if re.search(r"\(%r[sb]p", move)] == []
    assert "winpthreads" in (tmp_path / "struck/LICENSE-mingw-w64.txt").read_text(encoding="utf-8")
