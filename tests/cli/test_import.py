import json
from pathlib import Path

import pytest

from tests.commands import paretodesk

DATA = Path(__file__).parents[1] / "data"


def test_a_deck_is_imported_and_analysed_and_says_what_is_left(tmp_path):
    out = tmp_path / "mât 1.toml"
    done = paretodesk("import", DATA / "imports" / "mast.bdf", "--out", out, "--length", "mm", "--force", "N")
    assert done.status == 0
    for words in (
        "6 nodes, 7 members",
        " by 3000 mm)",
        "Skipped:\n  1 MOMENT",
        "Assumed:",
        "Next:\n  Give the groups a min",
    ):
        assert words in done.out
    reactions = json.loads(paretodesk("analyze", out, "--json").out)["cases"]["Wind"]["reactions"]
    assert [sum(parts) for parts in zip(*reactions.values(), strict=True)] == pytest.approx(
        [-2000, -500, 0], abs=1e-6
    )


def test_the_workbook_to_fill_in_goes_all_the_way_to_a_deck(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command in (
        "import --out a.xlsx",
        "import a.xlsx --out a.toml",
        "run a.toml --evaluations 300 --out a.pdesk",
        "export a.pdesk --weights 1,1 --out a.bdf",
        "import a.bdf --out b.toml",
    ):
        assert paretodesk(*command.split()).status == 0
    assert "snow" in json.loads(paretodesk("analyze", "b.toml", "--json").out)["cases"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["a.dwg"], "Save it as .dxf"),
        (["missing.dxf"], "there is no such file"),
        (["a.dxf", "b.csv"], "only tables"),
        ([DATA / "alternatives.csv"], "no table of nodes"),
        ([DATA / "imports" / "roof.csv", "--force", "kg"], "units of mass"),
        (["a.dxf", "--tolerance", "-1"], "0 or more"),
        ([], "name a FILE"),
    ],
)
def test_bad_input_exits_with_2_and_spares_the_old_file(tmp_path, words, cause):
    (out := tmp_path / "a.toml").write_text("old")
    done = paretodesk("import", *words, "--out", out)
    assert (done.status, out.read_text()) == (2, "old") and cause in done.errors
