"""What the frozen program leaves out, and the licence texts that go in."""

import filecmp
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

Entry = tuple[str, str, str]
"""PyInstaller's: the name inside the program, the file on this machine, and its kind."""

UNUSED_MODULES = [
    *(
        f"PySide6.Qt{name}"
        for name in ("Network", "Qml", "Quick", "Sql", "DBus", "Designer", "UiTools", "Xml", "Help", "Test")
    ),
    *(f"PIL.{name}" for name in ("_avif", "_webp", "_imagingft", "_imagingcms", "_imagingtk", "ImageQt", "ImageTk")),
    *(
        f"scipy.{name}"
        for name in ("signal", "stats", "optimize", "integrate", "interpolate", "spatial", "ndimage", "io")
    ),
    *("tkinter", "sqlite3", "readline", "curses", "ssl", "setuptools", "pkg_resources", "pyqtgraph.opengl"),
    *("pandas", "matplotlib", "pydantic.v1", "pydoc_data"),
    # It brings 7 MB of OpenSSL. Python has the same hashes of its own.
    "_hashlib",
]
_UNUSED_FILES = re.compile(
    r"/plugins/(egldeviceintegrations|generic|networkinformation|tls|xcbglintegrations)/"
    r"|/plugins/imageformats/(?!(lib)?qsvg)|/plugins/platforms/(lib)?q(eglfs|linuxfb|minimal|vk|vnc|direct2d)"
    r"|qgtk3|wayland|Qt6W(ayland|lShell)|virtualkeyboard"
    r"|/translations/(?!qtbase_ja)|opengl32sw|Qt6?(Network|Qml|Quick|Pdf|EglF)"
)
# The terminal's library can colour source code in any language. Only a Python traceback could need that.
_UNUSED_LEXERS = re.compile(r"pygments\.lexers\.(?!(_mapping|python|special)$)")
_BUILD_ONLY = {"pip", "setuptools", "altgraph", "pefile", "macholib", "pywin32-ctypes", "yure"}


def used(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_FILES.search(entry[0].replace("\\", "/"))]


def used_modules(modules: Iterable[Entry]) -> list[Entry]:
    return [module for module in modules if not _UNUSED_LEXERS.match(module[0])]


def stripped(binaries: list[Entry], folder: Path) -> list[Entry]:
    """Only those with most symbols: stripping can damage libraries that a wheel's builder has patched."""
    kept = []
    for name, source, kind in binaries:
        if (
            sys.platform == "linux"
            and kind != "SYMLINK"
            and re.search(r"llvmlite|libpython|lib-dynload|libicu(uc|i18n)|^(numba|PIL|numpy|scipy)/", name)
        ):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["strip", "--strip-unneeded", "-o", folder / name, source], check=True)
            source = str(folder / name)
        kept.append((name, source, kind))
    return kept


def linked(binaries: list[Entry]) -> list[Entry]:
    """NumPy and SciPy bring some of the same libraries. On Linux the second copy becomes a link."""
    first: dict[str, Entry] = {}
    kept = []
    for entry in binaries:
        name, source, kind = entry
        twin = entry if kind == "SYMLINK" else first.setdefault(Path(name).name, entry)
        is_copy = sys.platform == "linux" and twin != entry and filecmp.cmp(source, twin[1], shallow=False)
        kept.append((name, os.path.relpath(twin[0], Path(name).parent), "SYMLINK") if is_copy else entry)
    return kept


def licences(binaries: Iterable[Entry], folder: Path) -> list[Entry]:
    found = {path.name: path for path in (Path(__file__).parent / "licences").iterdir()}
    notice = found["Qt.txt"].read_text(encoding="utf-8").format(version=metadata.version("PySide6_Essentials"))
    found["Qt.txt"] = folder / "Qt.txt"
    found["Qt.txt"].write_text(notice, encoding="utf-8")
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix), Path("/usr/share/doc/python3")
    found["Python.txt"] = next(
        path
        for place in places
        for name in ("LICENSE.txt", "LICENSE_PYTHON.txt", "copyright")
        if (path := place / name).exists()
    )
    for package in metadata.distributions():
        if package.name not in _BUILD_ONLY:
            texts = [file for file in package.files or () if re.search(r"LICEN[CS]E|COPYING|NOTICE", file.name)]
            if not texts and not package.name.lower().startswith(("pyside6", "shiboken6")):
                raise SystemExit(f"{package.name} has no licence text to ship")
            found |= {
                f"{package.name}/{number}-{file.name}": Path(str(file.locate())) for number, file in enumerate(texts, 1)
            }
    found |= dict(_system_licences([source for _, source, _ in binaries if source.startswith(("/lib/", "/usr/lib/"))]))
    return [(f"licences/{name}", str(path), "DATA") for name, path in found.items()]


def _system_licences(libraries: list[str]) -> Iterator[tuple[str, Path]]:
    if libraries and shutil.which("dpkg"):
        patterns = [f"*/{Path(library).name}" for library in libraries]
        for line in subprocess.run(["dpkg", "-S", *patterns], capture_output=True, text=True).stdout.splitlines():
            if (path := Path("/usr/share/doc", name := line.partition(":")[0], "copyright")).exists():
                yield f"system/{name}.txt", path
