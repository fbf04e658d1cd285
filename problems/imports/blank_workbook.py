"""A workbook to fill in. It holds a small roof truss, which shows the layout and imports as it is."""

import io

_SHEETS: dict[str, tuple[str, list[list[str | float]]]] = {
    "Nodes": (
        "Type over the example. Leave z empty for a plane truss. The units in the headers may be changed.",
        [["Node", "x [m]", "y [m]", "z [m]"], [1, 0, 0], [2, 4, 0], [3, 8, 0], [4, 4, 2]],
    ),
    "Members": (
        "Members of one group get one section.",
        [
            ["Member", "From node", "To node", "Group"],
            [1, 1, 2, "ties"],
            [2, 2, 3, "ties"],
            [3, 1, 4, "rafters"],
            [4, 4, 3, "rafters"],
            [5, 2, 4, "post"],
        ],
    ),
    "Supports": (
        "Name the directions that are held: xy for a pin, y for a roller, xyz in space.",
        [["Node", "Directions held"], [1, "xy"], [3, "y"]],
    ),
    "Loads": (
        "Forces follow the axes, so a downward load is negative.",
        [
            ["Load case", "Node", "Fx [kN]", "Fy [kN]", "Fz [kN]"],
            ["snow", 4, 0, -40],
            ["snow", 2, 0, -15],
            ["wind", 4, 12, 8],
        ],
    ),
    "Groups": (
        "The optimizer varies the area of each group that has a min and a max.",
        [
            ["Group", "Material", "Area [mm2]", "Min area [mm2]", "Max area [mm2]"],
            ["ties", "steel", 800, 100, 3000],
            ["rafters", "steel", 1200, 100, 3000],
            ["post", "steel", 400, 100, 3000],
        ],
    ),
    "Materials": (
        "One row for each material.",
        [["Material", "Modulus [GPa]", "Density [kg/m3]"], ["steel", 210, 7850]],
    ),
    "Limits": (
        "Either may be left empty. Buckling and code checks are chosen in ParetoDesk.",
        [["Stress limit [MPa]", "Displacement limit [mm]"], [160, 30]],
    ),
}


def blank_workbook() -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, (advice, rows) in _SHEETS.items():
        sheet = book.create_sheet(name)
        for row in ([advice], *rows):
            sheet.append(row)
        sheet["A1"].font = Font(italic=True, color="666666")
        for cell in sheet[2]:
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE8F3")
            sheet.column_dimensions[cell.column_letter].width = max(12, len(cell.value) + 3)
        sheet.freeze_panes = "A3"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
