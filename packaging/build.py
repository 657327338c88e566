"""Builds the offline installer for the platform that it runs on, into dist/."""

import os
import platform
import runpy
import shutil
import subprocess
import sys
import time
from pathlib import Path

from environment import QT_PACKAGES, ROOT, call, install_system_packages, pip_install, python_in

BUILD, DIST, HERE = ROOT / "build", ROOT / "dist", ROOT / "packaging"
VERSION = runpy.run_path(str(ROOT / "core" / "yure" / "version.py"))["__version__"]
_SIGNED_AT_ONCE, _IMAGE_ATTEMPTS = 40, 5


def freeze() -> None:
    """From an environment of its own, so that nothing but the pinned packages can get in."""
    shutil.rmtree(BUILD, ignore_errors=True)
    install_system_packages(*QT_PACKAGES, "binutils")
    other = os.environ.get("YURE_BUILD_PYTHON")
    if other:
        call(other, "-m", "venv", BUILD / "venv")
    python = python_in(BUILD / "venv")
    pip_install(python, "--no-deps", "--only-binary=:all:", "--requirement", HERE / "pins.txt")
    pip_install(python, "--no-deps", *(["--ignore-requires-python"] if other else []), ROOT)
    call(python, "-m", "pip", "check")
    call(python, HERE / "make_icons.py", BUILD)
    os.environ.update(YURE_CACHE=str(BUILD / "cache"), PYINSTALLER_STRICT_BUNDLE_CODESIGN_ERROR="1")
    call(python, HERE / "entry.py", "--compile-kernels")
    shutil.make_archive(str(BUILD / "kernels"), "zip", BUILD / "cache" / "kernels")
    options = "--noconfirm", "--log-level=WARN", f"--workpath={BUILD / 'work'}", f"--distpath={DIST}"
    call(python, "-m", "PyInstaller", *options, HERE / "yure.spec")


def _is_signed(library: Path) -> bool:
    """Whether its header has a certificate table, as its maker's signature does."""
    with library.open("rb") as file:
        header = file.read(4096)
    optional = int.from_bytes(header[60:64], "little") + 24
    directories = optional + (112 if header[optional : optional + 2] == b"\x0b\x02" else 96)
    return any(header[directories + 32 : directories + 40])


def _signing() -> list[str]:
    if not (thumbprint := os.environ.get("YURE_SIGN_THUMBPRINT")):
        return []
    server = os.environ.get("YURE_TIMESTAMP_URL")
    return [
        "signtool",
        "sign",
        "/sha1",
        thumbprint,
        "/fd",
        "sha256",
        *(("/tr", server, "/td", "sha256") if server else ()),
    ]


def windows_installer() -> Path:
    installer, sign = DIST / f"Yure-{VERSION}-setup.exe", _signing()
    code = [path for path in sorted((DIST / "Yure").rglob("*")) if path.suffix.lower() in (".exe", ".dll", ".pyd")]
    unsigned = [path for path in code if sign and not _is_signed(path)]
    for first in range(0, len(unsigned), _SIGNED_AT_ONCE):
        call(*sign, *unsigned[first : first + _SIGNED_AT_ONCE])
    makensis = shutil.which("makensis") or Path(os.environ["PROGRAMFILES(X86)"], "NSIS", "makensis.exe")
    names = {"VERSION": VERSION, "SOURCE": DIST / "Yure", "ICON": BUILD / "yure.ico", "OUT": installer}
    names |= {"SIGN": " ".join(sign)} if sign else {}
    call(
        makensis,
        "-V2",
        "-INPUTCHARSET",
        "UTF8",
        *(f"-D{key}={value}" for key, value in names.items()),
        HERE / "installer.nsi",
    )
    return installer


def macos_image() -> Path:
    """The application itself is signed by the spec."""
    image, stage = DIST / f"Yure-{VERSION}-{platform.machine()}.dmg", BUILD / "image"
    call("ditto", DIST / "Yure.app", stage / "Yure.app")
    (stage / "Applications").symlink_to("/Applications")
    call("codesign", "--verify", "--deep", "--strict", stage / "Yure.app")
    create = ["hdiutil", "create", "-ov", "-volname", "Yure", "-format", "UDZO", "-srcfolder", str(stage), str(image)]
    # It finds the volume busy while the system is still scanning it.
    for attempt in range(_IMAGE_ATTEMPTS):
        time.sleep(10 * attempt)
        if subprocess.call(create) == 0:
            break
    else:
        sys.exit("hdiutil could not make the disk image.")
    if identity := os.environ.get("YURE_SIGN_IDENTITY"):
        call("codesign", "--timestamp", "--sign", identity, image)
        if profile := os.environ.get("YURE_NOTARY_PROFILE"):
            call("xcrun", "notarytool", "submit", image, "--keychain-profile", profile, "--wait")
            # With the ticket attached, a Mac that is offline accepts it too.
            call("xcrun", "stapler", "staple", image)
    return image


def linux_archive() -> Path:
    return Path(shutil.make_archive(str(DIST / f"Yure-{VERSION}-linux-{platform.machine()}"), "gztar", DIST, "Yure"))


if __name__ == "__main__":
    freeze()
    print({"win32": windows_installer, "darwin": macos_image}.get(sys.platform, linux_archive)())
