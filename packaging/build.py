"""Builds the offline installer for the platform that it runs on, into dist/."""

import os
import platform
import runpy
import shutil
import sys
from pathlib import Path

from environment import QT_PACKAGES, ROOT, call, install_system_packages, pip_install, python_in

BUILD, DIST, HERE = ROOT / "build", ROOT / "dist", ROOT / "packaging"
VERSION = runpy.run_path(str(ROOT / "core" / "yure" / "version.py"))["__version__"]


def freeze() -> None:
    """From an environment of its own, so that nothing but the pinned packages can get in."""
    shutil.rmtree(BUILD, ignore_errors=True)
    install_system_packages(*QT_PACKAGES, "binutils")
    python = python_in(BUILD / "venv")
    pip_install(python, "--no-deps", "--only-binary=:all:", "--requirement", HERE / "pins.txt")
    pip_install(python, "--no-deps", ROOT)
    call(python, "-m", "pip", "check")
    call(python, HERE / "make_icons.py", BUILD)
    os.environ["YURE_CACHE"] = str(BUILD / "cache")
    call(python, HERE / "entry.py", "--compile-kernels")
    options = "--noconfirm", "--log-level=WARN", f"--workpath={BUILD / 'work'}", f"--distpath={DIST}"
    call(python, "-m", "PyInstaller", *options, HERE / "yure.spec")


def windows_installer() -> Path:
    installer = DIST / f"Yure-{VERSION}-setup.exe"

    def sign(*files: Path) -> None:
        if thumbprint := os.environ.get("YURE_SIGN_THUMBPRINT"):
            server = os.environ.get("YURE_TIMESTAMP_URL")
            stamp = ("/tr", server, "/td", "sha256") if server else ()
            call("signtool", "sign", "/sha1", thumbprint, "/fd", "sha256", *stamp, *files)

    sign(*(DIST / "Yure").glob("*.exe"))
    makensis = shutil.which("makensis") or Path(os.environ["PROGRAMFILES(X86)"], "NSIS", "makensis.exe")
    names = {"VERSION": VERSION, "SOURCE": DIST / "Yure", "ICON": BUILD / "yure.ico", "OUT": installer}
    call(
        makensis,
        "-V2",
        "-INPUTCHARSET",
        "UTF8",
        *(f"-D{key}={value}" for key, value in names.items()),
        HERE / "installer.nsi",
    )
    sign(installer)
    return installer


def macos_image() -> Path:
    """The application itself is signed by the spec."""
    image, stage = DIST / f"Yure-{VERSION}-{platform.machine()}.dmg", BUILD / "image"
    call("ditto", DIST / "Yure.app", stage / "Yure.app")
    (stage / "Applications").symlink_to("/Applications")
    call("hdiutil", "create", "-ov", "-volname", "Yure", "-format", "UDZO", "-srcfolder", stage, image)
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
