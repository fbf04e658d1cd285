"""Project files: a zip archive that holds one JSON document."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from paretodesk import __version__
from paretodesk.core.errors import InputError
from paretodesk.problems.files.disk import MEGABYTE, about, read_bytes, write_atomically
from paretodesk.problems.project import Project

PROJECT_SUFFIX = ".pdesk"
FORMAT_VERSION = 1
LARGEST_PROJECT = 100 * MEGABYTE
LARGEST_UNPACKED = 200 * MEGABYTE
MOST_PROJECT_VALUES = 12_000_000

_ENTRY = "project.json"


def save_project(project: Project, path: Path) -> None:
    from paretodesk.problems.files.project_schema import stored

    content = {"format": FORMAT_VERSION, "written_by": __version__, **stored(project, path).model_dump()}
    text = json.dumps(content, separators=(",", ":")).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_ENTRY, text)
    if len(text) > LARGEST_UNPACKED or _has_too_many_values(text) or packed.tell() > LARGEST_PROJECT:
        raise InputError("would be too large to open again: remove some runs first", source=str(path))
    write_atomically(path, packed.getvalue())


def load_project(path: Path) -> Project:
    from paretodesk.problems.files.project_schema import StoredProject, restored
    from paretodesk.problems.schema import validated

    with about(path):
        content = _unpacked(read_bytes(path, LARGEST_PROJECT))
        if not isinstance(content, dict) or not isinstance(content.get("format"), int):
            raise InputError("is not a ParetoDesk project")
        if content["format"] > FORMAT_VERSION:
            raise InputError(
                f"was saved by a newer version of ParetoDesk (format {content['format']}; "
                f"this one reads up to {FORMAT_VERSION}). Update ParetoDesk to open it."
            )
        try:
            return restored(validated(StoredProject, content), path)
        except (InputError, ValueError, IndexError, TypeError) as error:
            raise InputError(f"is damaged: {error}") from None


def _unpacked(data: bytes) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entry = archive.getinfo(_ENTRY)
            if entry.file_size > LARGEST_UNPACKED:
                raise InputError(
                    f"unpacks to more than {LARGEST_UNPACKED // MEGABYTE} MB, which is the limit"
                )
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise KeyError(_ENTRY)
            with archive.open(entry) as file:
                text = file.read(entry.file_size + 1)
        if _has_too_many_values(text):
            raise InputError(f"holds more than {MOST_PROJECT_VALUES:,} values, which is the limit")
        return json.loads(text)
    except KeyError:
        raise InputError("is not a ParetoDesk project") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise InputError("is cut short or damaged, or is not a ParetoDesk project") from None


def _has_too_many_values(text: bytes) -> bool:
    """A value takes far more memory than its text, so the size alone does not bound it."""
    return sum(map(text.count, (b",", b"[", b"{"))) > MOST_PROJECT_VALUES
