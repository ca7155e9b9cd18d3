"""The command chemschema."""

import atexit
import gc


def main() -> None:
    from .app import run
    from .commands import app

    # Python's last search for garbage, among all that was imported, is a tenth of a short command.
    atexit.register(gc.freeze)
    run(app)
