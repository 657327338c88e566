"""Starts the window or the command line. Each is imported only when it is wanted."""

import gc
import sys
import threading

from yure_app import THREAD_STACK, WARM_FLAG


def _prepare_for_window() -> None:
    """Start compiling the kernels in another process, before Qt is loaded."""
    # Garbage collection while the libraries load would delay the window. The window later collects on its own timer.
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
        # A program built without a console has no stdout, so its arguments can only be files to open in the window.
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
