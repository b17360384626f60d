"""Writing changes a file's content and nothing else, and a failure changes nothing."""

import errno
import os
import stat
from pathlib import Path

import pytest
from click.testing import CliRunner

import subknap
from subknap import InputError, files
from subknap.files import require_writable, write_whole
from subknap_cli.main import cli


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "old").write_text("before")
    return path


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize("content", ["", "less", "much more than before"])
def test_links_stay_links(old, content):
    (hard := old.with_name("hard")).hardlink_to(old)
    (soft := old.with_name("soft")).symlink_to("hard")
    write_whole(soft, content)
    assert (old.read_text(), old.samefile(hard), soft.is_symlink()) == (content, True, True)


def test_the_mode_and_the_owner_stay_and_the_time_moves_on(old):
    old.chmod(0o640)
    os.utime(old, (0, 0))
    # Only an administrator can give a file away; others can choose among their groups.
    owner = (1234, 4321) if os.getuid() == 0 else (os.getuid(), max(os.getgroups(), default=-1))
    os.chown(old, *owner)
    before = old.stat()
    write_whole(old, "after")
    after = old.stat()
    assert (after.st_uid, after.st_gid) == (before.st_uid, before.st_gid)
    assert (stat.S_IMODE(after.st_mode), old.read_text()) == (0o640, "after")
    assert after.st_mtime > 0


@pytest.mark.parametrize(("step", "number"), [("open", errno.EACCES), ("replace", errno.EBUSY)])
def test_a_file_in_a_read_only_folder_or_a_mounted_one_is_written(old, monkeypatch, step, number):
    with monkeypatch.context() as patch:
        patch.setattr(Path, step, failing(number))
        write_whole(old, "after")
    assert (old.read_text(), list(old.parent.iterdir())) == ("after", [old])


@pytest.mark.parametrize("content", ["less", "much more than before"])
@pytest.mark.parametrize("is_linked", [False, True])
def test_a_full_disk_leaves_what_was_there(old, monkeypatch, is_linked, content):
    if is_linked:
        old.with_name("hard").hardlink_to(old)
    monkeypatch.setattr(files.os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(InputError, match="No space"):
        write_whole(old, content)
    assert (old.read_text(), len(list(old.parent.iterdir()))) == ("before", 1 + is_linked)


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("old", "it is read-only"),
        ("loop", "symbolic links"),
        ("loop/new", "symbolic links"),
        ("old/new", "Not a directory"),
        ("missing/new", "its folder is missing"),
        ("dangling", "its folder is missing"),
        (".", "it is a folder"),
        ("new/", "it is a folder"),
        ("", "the name is empty"),
        ("x" * 300, "too long"),
        ("a\0b", "null"),
        ("/dev/fd/987", "Bad file descriptor"),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_the_early_check_refuses_what_writing_refuses(old, monkeypatch, name, why):
    monkeypatch.chdir(old.parent)
    old.chmod(0o444)
    Path("loop").symlink_to("loop")
    Path("dangling").symlink_to("missing/new")
    for attempt in (require_writable, lambda path: write_whole(path, "after")):
        with pytest.raises(InputError, match=f"cannot be written .*{why}"):
            attempt(name)
    assert (old.read_text(), sorted(os.listdir())) == ("before", ["dangling", "loop", "old"])


def test_an_open_file_is_added_to(old):
    with old.open("a") as log:
        (link := old.with_name("link")).symlink_to(f"/dev/fd/{log.fileno()}")
        write_whole(f"/dev/fd/{log.fileno()}", " one")
        write_whole(link, " two")
    assert old.read_text() == "before one two"


TABLE = "name,size,value,shop\ntent,4,26,Bern\n"


def run(command):
    return CliRunner().invoke(cli, command.split(), catch_exceptions=False)


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := Path("d.csv")).write_text(TABLE)
    Path("soft.svg").symlink_to("d.csv")
    Path("hard.svg").hardlink_to("d.csv")
    return path


@pytest.mark.parametrize(
    "command",
    [
        *(f"convert d.csv {name}" for name in ("d.csv", "./d.csv", "soft.svg", "hard.svg")),
        "convert soft.svg d.csv --json",
        "profile d.csv --csv hard.svg",
        "profile d.csv --plot soft.svg",
        "policy d.csv --dot d.csv",
        "best-policy hard.svg --dot d.csv",
        *(f"verify --instance d.csv --{flag} d.csv" for flag in ("html", "junit", "checkpoint")),
    ],
)
def test_no_command_writes_over_its_input(table, command):
    result = run(command)
    assert (result.exit_code, table.read_text()) == (2, TABLE)
    assert "it is an input" in result.stderr
    write_whole(table, "the guard ends with the command")


@pytest.mark.parametrize("source", ["-", "/dev/stdin"])
def test_nor_over_the_file_behind_standard_input(table, subknap_command, source):
    with table.open() as stream:
        result = subknap_command("convert", source, "hard.svg", stdin=stream)
    assert (result.returncode, table.read_text()) == (2, TABLE)


def test_native_json_may_be_saved_again_only_as_native_json(table):
    assert run("convert d.csv d.json").exit_code == 0
    assert run("convert d.json d.json --capacity 7").exit_code == 0
    assert run("profile d.json --csv d.json").exit_code == 2
    assert subknap.load("d.json").capacity == 7
