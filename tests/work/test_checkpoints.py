"""The checkpoint file: who may use it, and what happens when it cannot be written."""

import errno
import json
import os
import stat
import time

import pytest
from support import python

from sage_abelian import AbelianCode, best_codes, distance_table
from sage_abelian._work import run


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[: len(text) // 2],
        lambda text: text.replace('"lower": 7', '"lower": 9'),
        lambda text: json.dumps(json.loads(text) | {"version": 99}),
        lambda text: "[]",
        lambda text: "\x00\xff notes",
    ],
)
def test_damaged_checkpoints_are_refused_untouched(tmp_path, spoil):
    path = tmp_path / "golay"
    AbelianCode(2, 23, [1]).minimum_distance(checkpoint=path)
    path.write_text(spoil(path.read_text()))
    before = path.read_bytes()
    with pytest.raises(ValueError, match="left untouched"):
        AbelianCode(2, 23, [1]).minimum_distance(checkpoint=path)
    assert path.read_bytes() == before


def test_foreign_checkpoints_are_refused_untouched(tmp_path):
    path = tmp_path / "golay"
    AbelianCode(2, 23, [1]).distance_bounds(1, checkpoint=str(path))
    before = path.read_bytes()
    for call in (
        lambda: AbelianCode(2, 23, [5]).minimum_distance(checkpoint=path),
        lambda: AbelianCode(3, 23, [1]).distance_bounds(1, checkpoint=path),
        lambda: distance_table(2, 23, checkpoint=path),
        lambda: best_codes(2, 23, 7, checkpoint=path),
    ):
        with pytest.raises(ValueError, match="another code or search"):
            call()
    assert path.read_bytes() == before


def test_a_second_process_is_refused_until_the_first_has_ended(tmp_path):
    path = tmp_path / "shared"
    source = """
        import sys
        from sage_abelian import AbelianCode
        code = AbelianCode(2, 431, [1, 3, 5, 9, 11])
        code.distance_bounds(300, threads=1, checkpoint=sys.argv[1])
    """
    code, process = AbelianCode(2, 431, [1, 3, 5, 9, 11]), python(source, path, wait=False)
    try:
        copies = set()
        while len(copies) < 3 and process.poll() is None:  # the lock outlives each replacement
            if path.exists() and (text := path.read_text()):
                copies.add(text)
                with pytest.raises(ValueError, match="in use by another"):
                    code.distance_bounds(0, checkpoint=path)
            time.sleep(0.1)
    finally:
        process.kill()
    process.communicate()
    proved = json.loads(path.read_text())["state"]["lower"]
    assert len(copies) == 3 and code.distance_bounds(0, checkpoint=path).lower >= proved


def test_the_mode_is_kept_the_folder_synced_and_a_long_name_accepted(monkeypatch, tmp_path):
    path, synced, sync = tmp_path / ("n" * 250), [], os.fsync
    path.touch(0o600)
    monkeypatch.setattr(os, "fsync", lambda fd: (synced.append(os.fstat(fd).st_ino), sync(fd)))
    assert AbelianCode(2, 23, [1]).minimum_distance(checkpoint=path) == 7
    assert stat.S_IMODE(path.stat().st_mode) == 0o600 and list(tmp_path.iterdir()) == [path]
    assert synced[-2:] == [path.stat().st_ino, tmp_path.stat().st_ino]


def test_a_failed_save_warns_once_and_the_work_goes_on(monkeypatch, tmp_path):
    path, replace, saves = tmp_path / "full", os.replace, []

    def filling_up(*paths):
        saves.append(paths)
        if len(saves) > 1:
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(*paths)

    monkeypatch.setattr(run, "_SAVE_SECONDS", 0)
    monkeypatch.setattr(os, "replace", filling_up)
    with pytest.warns(UserWarning, match="could not be saved.*No space") as warned:
        assert AbelianCode(2, 103, [1]).minimum_distance(checkpoint=path) == 19
    assert len(warned) == 1 and len(saves) > 2 and list(tmp_path.iterdir()) == [path]
    monkeypatch.undo()
    assert AbelianCode(2, 103, [1]).minimum_distance(checkpoint=path) == 19


def test_the_same_words_from_other_parts(tmp_path):
    def parts():
        return (AbelianCode(2, 7, zeros) for zeros in ([1, 3], [0, 1], [1]))

    r, s, h = parts()
    assert r.direct_sum(s.direct_sum(h)).minimum_distance(checkpoint=tmp_path / "file") == 3
    r, s, h = parts()
    assert r.direct_sum(s).direct_sum(h).minimum_distance(checkpoint=tmp_path / "file") == 3
    assert r.minimum_distance() == 7 and h.minimum_distance() == 3
