"""Formats for a chosen design, by file extension. Each module defines `render`, and loads when asked for."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from paretodesk.core.errors import InputError, listing
from paretodesk.problems.exports.handover import Handover
from paretodesk.problems.files.disk import write_atomically


@dataclass(frozen=True)
class Format:
    title: str
    module: str
    kinds: tuple[str, ...] = ()
    """The kinds of problem that it suits, if not all."""

    @property
    def needs_qt(self) -> bool:
        return self.module.startswith("paretodesk.gui.")


FORMATS = {
    # The reports are drawn with Qt, so their modules are in gui.
    ".pdf": Format("Report", "paretodesk.gui.report.as_pdf"),
    ".html": Format("Report as a web page", "paretodesk.gui.report.as_html"),
    ".xlsx": Format("Excel workbook", f"{__name__}.design_workbook"),
    ".csv": Format("Table", f"{__name__}.design_csv"),
    ".json": Format("JSON data", f"{__name__}.design_json"),
    ".toml": Format("Problem file with this design", f"{__name__}.design_toml"),
    ".dxf": Format("DXF drawing", f"{__name__}.truss_dxf", ("truss",)),
    ".bdf": Format("Nastran deck", f"{__name__}.truss_nastran", ("truss",)),
    ".py": Format("OpenSeesPy script", f"{__name__}.truss_opensees", ("truss",)),
}


def formats_for(kind: str) -> dict[str, Format]:
    return {suffix: entry for suffix, entry in FORMATS.items() if not entry.kinds or kind in entry.kinds}


def export_design(handover: Handover, path: Path) -> None:
    formats = formats_for(handover.run.document["kind"])
    if (suffix := path.suffix.lower()) not in formats:
        cause = (
            f"'{suffix}' is not a format for this design" if suffix else "has no extension to pick a format"
        )
        raise InputError(f"{cause}. Use one of {listing(formats)}", source=str(path))
    write_atomically(path, import_module(formats[suffix].module).render(handover))
