"""Starts the window or the command line. Each is imported only when it is wanted."""

import gc
import sys
import threading

from yure_app import THREAD_STACK, WARM_FLAG


def _prepare_for_window() -> None:
    # Sweeping for cycles while the libraries load would delay the window, which later collects on a timer of its own.
    gc.disable()
    from yure_app.gui.session.warming import warmer

    warmer.start()


def main() -> None:
    arguments = sys.argv[1:]
    threading.stack_size(THREAD_STACK)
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
        from yure_app.cli import terminal
        from yure_app.cli.commands import run

        terminal.spell_out_missing_characters()
        sys.exit(run(list(terminal.with_wildcards(arguments)) if sys.platform == "win32" else arguments))


if __name__ == "__main__":
    main()
