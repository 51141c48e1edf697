import pytest

import exactspline as es
from exactspline.export.files import write_whole


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def chunks():
        yield b"half"
        raise KeyboardInterrupt

    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_whole(str(path), chunks())
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(es.InputError, match=r"cannot write.*nowhere"):
        write_whole(str(tmp_path / "nowhere" / "a"), [b""])
