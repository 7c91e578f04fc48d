"""Writes a staged library and its sources as deken packages, each with its checksum."""
import argparse
import hashlib
import re
import sys
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["Makefile", "README.md", "LICENSE", "struck-meta.pd", ".clang-format", ".clang-tidy",
           ".ci", ".github", "abstractions", "docs", "examples", "help", "src", "tests"]


def meta(patch: Path, key: str) -> str:
    """The text of the patch's comment that starts with the key."""
    found = re.search(rf"^#X text -?\d+ -?\d+ {key} (.*?)(?:(?<!\\),\s+f\s+\d+)?(?<!\\);",
                      patch.read_text(encoding="utf-8"), re.M | re.S)
    if not found:
        sys.exit(f"{patch} has no {key}")
    return re.sub(r" ?\\([,;])", r"\1", " ".join(found[1].split()))


def object_list(library: Path) -> str:
    """What deken searches: a name, a tab and a description for each object that has help.

    Those that are kept only for old patches are left out."""
    legacy = {f"{source.stem}-help.pd" for source in ROOT.glob("src/pd/legacy/*.c")}
    return "".join(f"{patch.name.removesuffix('-help.pd')}\t{meta(patch, 'DESCRIPTION')}\n"
                   for patch in sorted(library.glob("*-help.pd")) if patch.name not in legacy)


def files_in(base: Path, names: Iterable[str]) -> dict[str, bytes]:
    paths = [path for name in names for path in [base / name, *(base / name).rglob("*")]]
    return {path.relative_to(base).as_posix(): path.read_bytes() for path in paths
            if path.is_file() and "__pycache__" not in path.parts}


def write(package: Path, files: Mapping[str, bytes], objects: str) -> None:
    """Order, dates and modes are fixed, so the same files give the same checksum."""
    with zipfile.ZipFile(package, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(f"struck/{name}")
            entry.create_system = 3  # Unix, whose modes these are
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    Path(f"{package}.sha256").write_text(hashlib.sha256(package.read_bytes()).hexdigest())
    Path(f"{package}.txt").write_bytes(objects.encode())
    print(f"Wrote {package}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path)
    parser.add_argument("output", type=Path, help="a folder")
    parser.add_argument("--platforms", nargs="+", required=True, help="such as Linux-amd64-32")
    parser.add_argument("--notices", nargs="*", type=Path, default=[])
    parser.add_argument("--add", nargs="*", type=Path, default=[],
                        help="folders whose files join the library's")
    parser.add_argument("--library-sources", type=Path,
                        help="a folder with the sources of the libraries among those")
    given = parser.parse_args()

    files = {name: content for folder in [*given.add, given.library]
             for name, content in files_in(folder, ["."]).items()}
    sources = files_in(ROOT, SOURCES)
    if given.library_sources:
        sources |= {f"library-sources/{name}": content
                    for name, content in files_in(given.library_sources, ["."]).items()}
    if given.notices:
        files["LICENSE-mingw-w64.txt"] = b"\n".join(path.read_bytes() for path in given.notices)
    elif any(name.endswith(".dll") for name in files):
        sys.exit("These externals hold parts of mingw-w64: set NOTICES to its licence files")

    given.output.mkdir(parents=True, exist_ok=True)
    stem = f"struck[v{meta(given.library / 'struck-meta.pd', 'VERSION')}]"
    objects = object_list(given.library)
    for platforms, content in (given.platforms, files), (["Sources"], sources):
        write(given.output / f"{stem}({')('.join(sorted(platforms))}).dek", content, objects)


if __name__ == "__main__":
    main()
