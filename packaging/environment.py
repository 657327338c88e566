"""Virtual environments and system libraries, set up with nothing but the standard library."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# What Qt needs beside its wheel on Debian and Ubuntu, and fonts for both languages.
QT_PACKAGES = (
    *("libegl1", "libgl1", "libdbus-1-3", "libfontconfig1", "libxkbcommon-x11-0", "libxcb-cursor0", "libxcb-icccm4"),
    *("libxcb-image0", "libxcb-keysyms1", "libxcb-render-util0", "libxcb-shape0", "libxcb-xinerama0"),
    *("libglib2.0-bin", "fonts-noto-core", "fonts-noto-cjk"),
)


def call(*command: object, cwd: Path = ROOT) -> None:
    if status := subprocess.call(list(map(str, command)), cwd=cwd):
        sys.exit(status)


def install_system_packages(*names: str) -> None:
    """Does nothing where there is no apt."""
    if shutil.which("apt-get") is None:
        return
    states = {name: subprocess.run(["dpkg", "-s", name], capture_output=True).stdout for name in names}
    if missing := [name for name, state in states.items() if b"ok installed" not in state]:
        apt = [*(["sudo"] if os.geteuid() else []), "apt-get", "-qq"]
        print("Installing system packages:", *missing, flush=True)
        try:
            subprocess.call([*apt, "update"])
            subprocess.check_call([*apt, "install", "-y", "--no-install-recommends", *missing])
        except (OSError, subprocess.CalledProcessError):
            print("They could not be installed. Going on, but Qt may fail without them.", file=sys.stderr)


def python_in(folder: Path) -> Path:
    """Makes the environment if it is not there."""
    if sys.version_info < (3, 15):
        sys.exit("Yure needs Python 3.15 or newer.")
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not any(python.parent.glob("pip*")):
        if subprocess.run([sys.executable, "-c", "import ensurepip"], capture_output=True).returncode:
            install_system_packages("python3-venv")
        call(sys.executable, "-m", "venv", folder)
    return python


def pip_install(python: Path, *arguments: object) -> None:
    call(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments)
