"""Tests, builds, installs and self-tests the Windows program under Wine: `sudo python3 packaging/wine.py [STEP…]`.

For Debian, with micromamba on the path. What it builds is for testing only: two system libraries are stand-ins.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

from environment import ROOT, call, install_system_packages

# Debian 13 in a folder of its own, for Wine 10.
SYSTEM = Path(os.environ.get("YURE_WINE") or "/var/tmp/yure-wine")
PREFIX, DISPLAY = "/wine", ":87"
DRIVE = SYSTEM / "wine" / "drive_c"
PACKAGES = (
    "wine wine64 wine32:i386 locales fonts-wine fonts-liberation fonts-ipafont-gothic libxrender1 libxrandr2 libxi6 "
    "libxcursor1 libxcomposite1 libxfixes3 libxinerama1"
)
SETTINGS = {
    "PATH": "/usr/sbin:/usr/bin",
    "HOME": "/root",
    # A Japanese Windows, with code page 932.
    "LANG": "ja_JP.UTF-8",
    "DISPLAY": DISPLAY,
    "WINEPREFIX": PREFIX,
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d;ucrtbase,mscms=n,b",
    "WINEPATH": r"C:\python;C:\python\Library\bin",
    "PIP_NO_INDEX": "1",
    "PIP_FIND_LINKS": r"C:\wheels",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
PYTHON, INSTALLED = r"C:\python\python.exe", DRIVE / "users" / "root" / "AppData" / "Local" / "Programs" / "Yure"


def inside(script: str, status: int = 0, encoding: str = "utf-8") -> str:
    """Run it in that Debian. Output goes through a file, since Wine's services would hold a pipe open."""
    mounts = "".join(f"mount --rbind /{each} {SYSTEM}/{each} && " for each in ("proc", "dev", "sys", "tmp/.X11-unix"))
    entered = ["chroot", str(SYSTEM), "env", "-i", *map("=".join, SETTINGS.items()), "sh", "-ec", script]
    with (SYSTEM / "last.log").open("w+b") as log:
        command = ["unshare", "-m", "sh", "-c", mounts + shlex.join(entered)]
        ended = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        log.seek(0)
        printed = log.read().decode(encoding, errors="replace")
    print(printed[-4000:], flush=True)
    if ended != status:
        sys.exit(f"Ended with {ended}, not {status}: {script}")
    return printed


def wine(*command: str, status: int = 0) -> str:
    return inside(f"cd {PREFIX}/drive_c/yure && wine {shlex.join(command)}", status, "cp932")


def _debian() -> None:
    sources = subprocess.check_output(["apt-get", "indextargets", "--format", "$(REPO_URI)"], text=True).split()
    mirror = next(source for source in sources if source.rstrip("/").endswith("/debian"))
    call("debootstrap", "--variant=minbase", "trixie", SYSTEM, mirror)
    shutil.copy("/etc/hosts", SYSTEM / "etc")
    (SYSTEM / "tmp" / ".X11-unix").mkdir(exist_ok=True)
    inside(
        f"dpkg --add-architecture i386; apt-get -qq update; DEBIAN_FRONTEND=noninteractive apt-get -qq install -y "
        f"--no-install-recommends -o Dpkg::Options::=--force-unsafe-io {PACKAGES}; "
        "localedef -i ja_JP -f UTF-8 ja_JP.UTF-8; wineboot -i; wineserver -w"
    )


def _python() -> None:
    options = "--yes", "--quiet", "--platform=win-64", "--override-channels", "--channel=conda-forge"
    call("micromamba", "create", *options, f"--prefix={DRIVE / 'python'}", "--always-copy", "python=3.15", "ucrt")
    # NumPy needs complex functions that Wine's own C library lacks.
    shutil.copy(DRIVE / "python" / "ucrtbase.dll", DRIVE / "windows" / "system32")
    pins = [line for line in (ROOT / "packaging" / "pins.txt").read_text().splitlines() if "darwin" not in line]
    wanted = [pin.partition(";")[0] for pin in pins if not pin.startswith("#")] + ["hatchling", "editables", "tzdata"]
    wanted += tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["optional-dependencies"][
        "test"
    ]
    pip, windows = (
        (sys.executable, "-m", "pip", "-q"),
        ("--only-binary=:all:", "--platform=win_amd64", "--python-version=3.15"),
    )
    call(*pip, "download", *windows, f"--dest={DRIVE / 'wheels'}", "pip", *wanted)
    # From Linux this takes seconds, and under Wine minutes.
    packages = DRIVE / "python" / "Lib" / "site-packages"
    call(
        *pip,
        "install",
        *windows,
        "--no-index",
        f"--find-links={DRIVE / 'wheels'}",
        f"--target={packages}",
        "pip",
        *wanted,
    )
    for importer, library in (("Qt6Core.dll", "icuuc.dll"), ("plugins/platforms/qwindows.dll", "mscms.dll")):
        _stand_in(packages / "PySide6" / importer, library)


def _stand_in(importer: Path, library: str) -> None:
    """A library that Qt imports and Wine lacks. Every function of it returns 0."""
    listing = subprocess.check_output(["objdump", "-p", importer], text=True)
    imports = re.split(f"DLL Name: {library}", listing, flags=re.IGNORECASE)[1].partition("\n\n")[0]
    names, folder = re.findall(r"^\t\w+\s+\S+\s+(\w+)$", imports, re.MULTILINE), SYSTEM / "tmp"
    (folder / "stub.s").write_text("".join(f".globl {name}\n{name}:\n" for name in names) + "xor %eax,%eax\nret\n")
    (folder / "stub.def").write_text("\n".join(["EXPORTS", *names, ""]))
    call("as", "stub.s", "-o", "stub.o", cwd=folder)
    call("objcopy", "-O", "pe-x86-64", "stub.o", "stub.obj", cwd=folder)
    target = DRIVE / "windows" / "system32" / library
    call("ld", "-m", "i386pep", "--shared", "-e", "0", "stub.obj", "stub.def", "-o", target, cwd=folder)


def setup() -> None:
    """Whatever is not there yet, and a fresh copy of the checkout."""
    if not DRIVE.exists():
        _debian()
    if not (DRIVE / "windows" / "system32" / "icuuc.dll").exists():
        _python()
    listed = subprocess.check_output(["git", "ls-files", "-z", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    for folder in ("app", "core", "docs", "packaging", "resources", "tests"):
        shutil.rmtree(DRIVE / "yure" / folder, ignore_errors=True)
    for name in filter(lambda name: (ROOT / name).is_file(), listed.split("\0")):
        (DRIVE / "yure" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, DRIVE / "yure" / name)


def test() -> None:
    wine(PYTHON, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation", "--editable", ".")
    wine(PYTHON, "-m", "pytest", "-q", "--tb=short", "--numprocesses=auto", "--dist=worksteal")


def build() -> None:
    wine(PYTHON, "-c", "import sys; sys.path.insert(0, 'packaging'); import build; build.freeze()")
    # There is no makensis.exe, and Linux's makes the same installer. To start itself again it reads what a shell sets.
    os.environ["_"] = str(shutil.which("makensis"))
    call(sys.executable, "-c", "import build; build.windows_installer()", cwd=DRIVE / "yure" / "packaging")


def install() -> None:
    """Install, upgrade, self-test and uninstall, the last first while Yure runs."""
    # So that Python's folder cannot supply a library that the installer lacks.
    SETTINGS["WINEPATH"] = ""
    installer = next((DRIVE / "yure" / "dist").glob("*-setup.exe")).name
    folder = "C:\\" + str(INSTALLED.relative_to(DRIVE)).replace("/", "\\")
    wine(rf"dist\{installer}", "/S")
    (INSTALLED / "mine.txt").write_text("kept")
    wine(rf"dist\{installer}", "/S")
    wine(rf"{folder}\yure.exe", "--self-test")
    uninstall = f"wine '{folder}\\uninstall.exe' /S"
    inside(f"wine '{folder}\\yure-gui.exe' & sleep 10; {uninstall} || status=$?; wineserver -k; exit $status", 2)
    inside(f"{uninstall}; wineserver -w")
    if (left := sorted(path.name for path in INSTALLED.iterdir())) != ["mine.txt"]:
        sys.exit(f"After uninstalling there is {left}")


if __name__ == "__main__":
    steps = {step.__name__: step for step in (setup, test, build, install)}
    if not steps.keys() >= set(sys.argv[1:]):
        sys.exit(f"The steps are {', '.join(steps)}.")
    install_system_packages("debootstrap", "xvfb", "nsis", "binutils")
    with subprocess.Popen(["Xvfb", DISPLAY, "-screen", "0", "1280x720x24", "-nolisten", "tcp"]) as screen:
        try:
            time.sleep(1)
            for name in sys.argv[1:] or steps:
                steps[name]()
        finally:
            screen.terminate()
