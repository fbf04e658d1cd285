import errno
import os
import sys

import pytest

from paretodesk.core.errors import InputError
from paretodesk.problems.builtin import builtin_document
from paretodesk.problems.files.disk import read_text, write_atomically
from paretodesk.problems.files.project_file import load_project, save_project
from paretodesk.problems.project import Project


@pytest.fixture
def saved(tmp_path):
    save_project(Project(builtin_document("two-bar")), path := tmp_path / "mon pont é.pdesk")
    return path


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [
        ("os.fsync", errno.ENOSPC, "no space left"),
        ("pathlib.Path.open", errno.EACCES, "permission denied"),
        ("pathlib.Path.replace", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_save_says_why_and_leaves_only_the_old_file(saved, monkeypatch, step, code, cause):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    old = saved.read_bytes()
    with monkeypatch.context() as patch, pytest.raises(InputError, match=f"cannot be written: {cause}"):
        patch.setattr(step, fail)
        save_project(Project({"kind": "formula"}), saved)
    assert saved.read_bytes() == old and list(saved.parent.iterdir()) == [saved]


def test_a_project_cut_short_anywhere_is_refused(saved):
    data = saved.read_bytes()
    for length in range(0, len(data), 23):
        saved.write_bytes(data[:length])
        with pytest.raises(InputError, match="cut short"):
            load_project(saved)


def test_what_is_no_file_is_named_for_what_it_is(tmp_path):
    for path, cause in (
        (tmp_path, "it is a folder"),
        (tmp_path / "a" / "b", "there is no folder"),
    ):
        with pytest.raises(InputError, match=f"cannot be read: .*{cause}"):
            read_text(path, 100)
        with pytest.raises(InputError, match=f"cannot be written: .*{cause}"):
            write_atomically(path, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="Links and modes need special rights there")
def test_saving_keeps_a_link_and_the_mode_of_the_file(saved):
    saved.chmod(0o640)
    (link := saved.with_name("link")).symlink_to(saved)
    write_atomically(link, b"new")
    assert link.is_symlink() and saved.read_bytes() == b"new" and saved.stat().st_mode & 0o777 == 0o640
