"""A build step: fails unless GNU Radio's Python can import the module that was just built.

Usage: check_import.py FOLDER, where FOLDER holds the phasetrack package.
"""

import importlib
import sys

CURE = """\
The module was built, but {python} cannot import it:
    {failure}
{cure} Then delete the build folder and build again."""


def main(folder: str) -> None:
    try:
        import gnuradio

        # A copy that is installed inside GNU Radio's own package would otherwise come first.
        gnuradio.__path__.insert(0, folder)
        importlib.import_module("gnuradio.phasetrack")
    except ImportError as failure:
        if isinstance(failure, ModuleNotFoundError):
            cure = "Install what is missing for that Python."
        else:
            cure = "Use the compiler and the version of pybind11 that GNU Radio was built with."
        sys.exit(CURE.format(python=sys.executable, failure=failure, cure=cure))


if __name__ == "__main__":
    main(sys.argv[1])
