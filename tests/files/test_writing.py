import os
import stat
import tempfile

import pytest

from hump import InputError
from hump.files.writing import check_writable, write_path


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_overwriting_keeps_the_permissions(tmp_path, mode):
    (file := tmp_path / "a.csv").write_text("old")
    file.chmod(mode)
    write_path(file, "new")
    assert (file.read_text(), stat.S_IMODE(file.stat().st_mode)) == ("new", mode)
    assert list(tmp_path.iterdir()) == [file]


def test_a_forbidden_folder_is_refused_at_once(tmp_path, monkeypatch):
    def forbidden(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("on Windows it would not return"))
    monkeypatch.setattr(os, "open", forbidden)
    with pytest.raises(InputError, match=r"a\.csv"):
        check_writable(tmp_path / "a.csv")
