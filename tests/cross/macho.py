"""Reads what macOS's loader reads in a Mach-O file for one 64-bit processor."""
import hashlib
import struct
import subprocess

CPUS = {0x01000007: "amd64", 0x0100000C: "arm64"}
LOAD_DYLIB, CODE_SIGNATURE, VERSION_MIN_MACOSX, BUILD_VERSION = 0x0C, 0x1D, 0x24, 0x32
MACOS, SHA_256 = 1, 2


class MachO:
    def __init__(self, path):
        self.path, self.bytes = path, path.read_bytes()
        magic, cpu, _, _, count = struct.unpack_from("<5I", self.bytes)
        assert magic == 0xFEEDFACF
        self.cpu, self._commands, at = CPUS[cpu], [], 32
        for _ in range(count):
            kind, size = struct.unpack_from("<2I", self.bytes, at)
            self._commands.append((kind, self.bytes[at + 8:at + size]))
            at += size

    def _bodies(self, wanted):
        return [body for kind, body in self._commands if kind == wanted]

    @property
    def oldest_macos(self):
        [version] = [body[:4] for body in self._bodies(VERSION_MIN_MACOSX)] + [
            body[4:8] for body in self._bodies(BUILD_VERSION) if body[0] == MACOS]
        return f"{version[2]}.{version[1]}"

    @property
    def libraries(self):
        return [body[body[0] - 8:].split(b"\0")[0].decode() for body in self._bodies(LOAD_DYLIB)]

    def _listed(self, *options):
        return subprocess.check_output(["llvm-objdump", "--macho", *options, self.path], text=True)

    @property
    def exports(self):
        """Without the two names that the linker adds."""
        names = {line.split()[1] for line in self._listed("--exports-trie").splitlines()
                 if line.startswith("0x")}
        return {name[1:] for name in names - {"__mh_dylib_header", "___dso_handle"}}

    def imports(self, source):
        """From `libSystem`, or from `flat-namespace`, which is whatever the process has loaded."""
        lines = self._listed("--bind", "--lazy-bind").splitlines()
        return {words[-1][1:] for words in map(str.split, lines) if words[-2:-1] == [source]}

    @property
    def is_signed(self):
        """Whether it ends in a signature whose hashes are those of all the pages before it."""
        for body in self._bodies(CODE_SIGNATURE):
            start, size = struct.unpack("<2I", body)
            magic, _, _, slot, offset = struct.unpack_from(">5I", self.bytes, start)
            directory = self.bytes[start + offset:]
            inner, _, _, _, hashes_at, _, _, count, limit, _, method, _, page_bits = (
                struct.unpack_from(">9I4B", directory))
            page = 1 << page_bits
            hashes = b"".join(hashlib.sha256(self.bytes[at:min(at + page, limit)]).digest()
                              for at in range(0, limit, page))
            return ((magic, slot, inner, method) == (0xFADE0CC0, 0, 0xFADE0C02, SHA_256)
                    and (limit, start + size) == (start, len(self.bytes))
                    and directory[hashes_at:hashes_at + 32 * count] == hashes)
        return False
