"""Starts the window or the command line. Each is imported only when it is wanted."""

import gc
import io
import sys

from yure_app import WARM_FLAG


def _prepare_for_window() -> None:
    # Sweeping for cycles while the libraries load would delay the window, which later collects on a timer of its own.
    gc.disable()
    from yure_app.gui.session.warming import warmer

    warmer.start()


def main() -> None:
    arguments = sys.argv[1:]
    if arguments == [WARM_FLAG]:
        from yure_app.gui.session.warming import compile_all

        compile_all()
    elif arguments[:1] == ["--self-test"] and len(arguments) <= 2:
        _prepare_for_window()
        from yure_app.gui.shell.self_test import run_self_test

        sys.exit(run_self_test(*arguments[1:]))
    elif not arguments or sys.stdout is None or (len(arguments) == 1 and arguments[0].lower().endswith(".yure")):
        # A windowed program has nowhere to print, so whatever is dropped on it is for the window.
        _prepare_for_window()
        from yure_app.gui.shell.launch import launch

        sys.exit(launch(arguments))
    else:
        for stream in (sys.stdout, sys.stderr):
            # A Windows console or pipe may have no ² or Japanese; that must not cost the result.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")
        from yure_app.cli.commands import run

        sys.exit(run(arguments))


if __name__ == "__main__":
    main()
