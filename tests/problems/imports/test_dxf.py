import ezdxf
import pytest

from paretodesk.core.errors import InputError
from paretodesk.problems.imports import import_truss
from paretodesk.problems.imports.draft import ImportOptions
from paretodesk.problems.truss.editing.next_steps import next_steps


@pytest.fixture
def drawing():
    return ezdxf.new(units=4)


@pytest.fixture
def imported(drawing, tmp_path):
    def read(fmt="asc", **options):
        drawing.saveas(tmp_path / "roof.dxf", fmt=fmt)
        return import_truss([tmp_path / "roof.dxf"], ImportOptions(**options))

    return read


def bars(document):
    at = {row[0]: tuple(round(value, 6) for value in row[1:]) for row in document["nodes"]}
    return {(*sorted((at[a], at[b])), group) for _, a, b, group in document["members"]}


def draw_roof(space):
    space.add_line((0, 0), (8000, 0), {"layer": "Tie"})
    space.add_lwpolyline([(0, 0), (4000, 2000), (8000, 0)], dxfattribs={"layer": "Träger"})
    space.add_line((4000.4, 2000.3), (4000, 0), {"layer": "Post"})


ROOF = {
    ((0, 0), (4000, 0), "Tie"),
    ((4000, 0), (8000, 0), "Tie"),
    ((0, 0), (4000, 2000), "Träger"),
    ((4000, 2000), (8000, 0), "Träger"),
    ((4000, 0), (4000, 2000), "Post"),
}


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_a_roof_as_it_is_drawn(drawing, imported, fmt, version):
    drawing.dxfversion = version
    space = drawing.modelspace()
    draw_roof(space)
    space.add_line((8000, 0), (4000, 2000), {"layer": "Tie"})
    space.add_text("Roof")
    drawing.layers.add("Grid").off()
    space.add_line((0, -500), (0, 3000), {"layer": "GRID"})
    result = imported(fmt)
    assert bars(result.document) == ROOF
    assert result.document["units"]["length"] == "mm"
    assert result.skipped == (
        "TEXT entities: 1.",
        "Hidden lines and polylines on the layer 'Grid': 1.",
        "1 line drawn on top of another.",
    )
    assert [step.place for step in next_steps(result.document)] == [
        ("supports",),
        ("load_cases",),
        ("groups",),
    ]


def test_ends_beyond_the_tolerance_stay_apart_and_are_pointed_out(drawing, imported):
    draw_roof(drawing.modelspace())
    result = imported(tolerance=0.1)
    assert len(result.document["nodes"]) == 5
    assert any("only 0.5 mm apart" in note for note in result.assumed)


def test_the_units_are_those_of_the_drawing_unless_others_are_given(drawing, imported):
    draw_roof(drawing.modelspace())
    drawing.units = 2
    assert imported().document["units"] == {"length": "ft", "force": "kip"}
    assert "Lengths are in mm, though the drawing says ft." in imported(length="mm").assumed
    drawing.units = 0
    assert "units" not in imported().document


def test_a_layer_can_be_left_out(drawing, imported):
    draw_roof(drawing.modelspace())
    assert list(imported(skipped_layers=("post",)).document["groups"]) == ["Tie", "Träger"]
    with pytest.raises(InputError, match="Its layers: Tie, Träger, Post"):
        imported(skipped_layers=("posts",))


def test_polylines_in_space_mirrored_closed_and_curved(drawing, imported):
    space = drawing.modelspace()
    space.add_polyline3d([(0, 0, 0), (0, 0, 5), (0, 4, 5)], close=True)
    space.add_lwpolyline([(0, 0, 0), (3, 0, 1), (3, 3, 0)], "xyb", dxfattribs={"extrusion": (0, 0, -1)})
    result = imported()
    assert {bar[:2] for bar in bars(result.document)} == {
        ((0, 0, 0), (0, 0, 5)),
        ((0, 0, 5), (0, 4, 5)),
        ((0, 0, 0), (0, 4, 5)),
        ((-3, 0, 0), (0, 0, 0)),
    }
    assert result.skipped == ("Curved parts of polylines: 1.",)


def test_blocks_are_placed_and_lend_their_layer(drawing, imported):
    drawing.blocks.new("bar").add_line((0, 0), (1, 0))
    drawing.blocks.new("post").add_blockref("bar", (0, 0), {"rotation": 90, "xscale": 2})
    drawing.modelspace().add_blockref("post", (10, 0), {"layer": "Posts"}).grid((1, 2), (0, 5))
    assert bars(imported().document) == {((10, 0), (10, 2), "Posts"), ((15, 0), (15, 2), "Posts")}


def test_a_block_that_holds_itself_is_refused(drawing, imported):
    drawing.blocks.new("loop").add_blockref("loop", (0, 0))
    drawing.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(InputError, match="nested more than"):
        imported()


def test_a_drawing_that_is_cut_short_is_refused(drawing, imported, tmp_path):
    draw_roof(drawing.modelspace())
    imported()
    path = tmp_path / "roof.dxf"
    path.write_bytes(path.read_bytes().partition(b"LWPOLYLINE")[0])
    with pytest.raises(InputError, match=r"roof\.dxf: is cut short"):
        import_truss([path], ImportOptions())
