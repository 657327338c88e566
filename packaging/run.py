"""Sets up a checkout and opens the window; with `test`, runs the tests. Other arguments go to yure or to pytest."""

import os
import sys
from pathlib import Path

from environment import QT_PACKAGES, ROOT, call, install_system_packages, pip_install, python_in


def main(arguments: list[str]) -> None:
    folder = Path(os.environ.get("YURE_VENV") or ROOT / ".venv").absolute()
    install_system_packages(*QT_PACKAGES)
    python, wanted, installed = python_in(folder), (ROOT / "pyproject.toml").read_bytes(), folder / "installed-from"
    # Once installed, Yure starts without a network.
    if not installed.exists() or installed.read_bytes() != wanted:
        print(f"Installing Yure and its libraries into {folder}", flush=True)
        pip_install(python, "--editable", ".[test]")
        installed.write_bytes(wanted)
    if arguments[:1] == ["test"]:
        # One process a core, so the libraries' own threads would only be in each other's way.
        os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
        call(python, "-m", "pytest", "--numprocesses=auto", "--dist=worksteal", *arguments[1:])
    else:
        call(python, "-m", "yure_app", *arguments, cwd=Path.cwd())


if __name__ == "__main__":
    main(sys.argv[1:])
