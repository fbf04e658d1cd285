"""The Linux libraries that Qt needs. Uses the standard library alone, so `tasks.py` can call it first."""

import ctypes
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
"""Each library, with the Debian package that holds it."""

X11_LIBRARIES = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def missing(libraries: Mapping[str, str]) -> dict[str, str]:
    if sys.platform != "linux":
        return {}
    return {library: package for library, package in libraries.items() if not _loads(library)}


def install_command(libraries: Mapping[str, str]) -> str | None:
    """A shell command, for root, that installs the libraries and a font. None if there is no known one."""
    if shutil.which("apt-get"):
        font = [] if any(Path("/usr/share/fonts").glob("**/*.[ot]tf")) else ["fonts-dejavu-core"]
        packages = " ".join([*libraries.values(), *font])
        return f"apt-get update && apt-get install -y --no-install-recommends {packages}"
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return f"{manager} install -y " + " ".join(f'"{library}()(64bit)"' for library in libraries)
    return None


def advice(libraries: Mapping[str, str]) -> str:
    command = install_command(libraries)
    remedy = f"Install them with:\n  sudo sh -c '{command}'" if command else "Install their packages."
    return f"These system libraries are missing: {', '.join(libraries)}.\n{remedy}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
