"""Both programs of the self-contained app. Each knows itself by its file's name."""

import sys
from pathlib import Path

from bundle import environment


def main() -> int:
    if sys.argv[1:2] == ["--read-apart"]:
        from planner.data.formats.reader_process import serve

        serve(sys.argv[2])
    has_window = Path(sys.executable).stem.endswith("-gui")
    if has_window:
        environment.show_qt_its_plugins()
    environment.restore_for_other_programs()
    environment.keep_font_cache()
    if has_window:
        from gui.launch import main as window

        return window()
    from planner.cli import main as command

    return command()


if __name__ == "__main__":
    sys.exit(main())
