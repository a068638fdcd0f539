"""Loads the compiled library, and gives its notices."""

import inspect
import re
import warnings

# The Debian package that brings each system library, whatever its version. The others come with the system.
_PACKAGES = {
    "cairo": "libcairo2",
    "expat": "libexpat1",
    "fmt": "libfmt-dev",
    "fontconfig": "libfontconfig1",
    "freetype": "libfreetype6",
    "harfbuzz": "libharfbuzz0b",
    "hwy": "libhwy-dev",
    "isal": "libisal2",
    "jpeg": "libjpeg-dev",
    "nifti": "libnifti2-2",
    "png": "libpng-dev",
    "qpdf": "libqpdf-dev",
    "tbb": "libtbb12",
    "teem": "libteem2",
    "tiff": "libtiff-dev",
    "znz": "libznz-dev",
}


def explain_import_error(message: str) -> str:
    """Adds the package of the system library that the loader did not find."""
    missing = re.match(r"lib([a-z]+)\S*\.so\S*: cannot open", message)
    if not missing or missing[1] not in _PACKAGES:
        return message
    return f"{message}. On Debian, install it with: sudo apt-get install {_PACKAGES[missing[1]]}"


try:
    from . import _core as core
except ImportError as error:
    raise ImportError(explain_import_error(str(error))) from error

from ._core import Error, __version__

__all__ = ["Error", "Notice", "__version__", "core", "notify"]


class Notice(UserWarning):
    """Something that Burin guessed, left out or fell back on."""

    __module__ = "burin"


def notify(line: str) -> None:
    """Warns at the line that called into the package."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == "burin":
        frame, level = frame.f_back, level + 1
    warnings.warn(line, Notice, stacklevel=level)
