"""Inputs that invite a misreading, through the command line. Advice is tested by following it."""

import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from subknap_cli.main import cli

CASES = Path(__file__).parent / "cases"
ADVICE = re.compile(r"(?:pass|instance|such as|as in|choose with) ((?:--\w+ (?:'[^']*'|\S+) ?)+)")


def solve(content, capacity, *flags):
    if content.endswith((".csv", ".txt")):
        content = (CASES / content).read_text()
    arguments = ["solve", "-", "--algorithm", "optimum", "--json", *flags]
    arguments += ["--capacity", str(capacity)] if capacity else []
    return CliRunner().invoke(cli, arguments, input=content, catch_exceptions=False)


def value(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)["value"]


@pytest.mark.parametrize(
    ("content", "capacity", "right", "told"),
    [
        ("tuple-cells.csv", 2, 3, "as lists"),
        ("list-with-commas.csv", 2, 3, "as lists"),
        ("list-of-one.csv", 1, 1, "as lists"),
        ("total-and-average.csv", 7, 42, "note: .*lines 5, 6 were taken for totals"),
        ("long-form.csv", 7, 5, "note: .*long form"),
        ("incidence.csv", 7, 3, "note: .*'yard', 'lobby', 'stairs'"),
        ("units.csv", 7, 43, "'weight' in kg"),
        ("accounting.csv", 7, 33, "note: .*a dash counts as 0"),
        ("names-with-blanks.csv", 4, 7, "note: .*--separator"),
        ("size-first.txt", None, 6, "as knapsack: 3 items; value = column 1, size = column 2"),
    ],
)
def test_read_at_once(content, capacity, right, told):
    result = solve(content, capacity)
    assert value(result) == str(right)
    assert re.search(told, result.stderr)


@pytest.mark.parametrize(
    ("content", "capacity", "status", "right"),
    [
        ("indicator-cells.csv", 1, 2, 4),
        ("coverage-percent.csv", 7, 2, 115),
        ("long-form-with-ids.csv", 7, 0, 5),
        ("unnamed-index.csv", 1.5, 0, 10),
        ("names-with-blanks.csv", 4, 0, 4),
        ("missing-marks.csv", 7, 2, 2),
        ("no-header.csv", 10, 2, 14),
        ("9;6\n7;5\n7;5\n", 10, 2, 14),
        ("9,5\t6\n7,5\t5\n7\t5\n", 10, 2, "29/2"),
        ("tent,4,26\nstove,1,10\n", 5, 2, 36),
        ("tent;4,5;26,5\nstove;1;10\n", 5, 2, "53/2"),
        ("hall,1,x y\nroof,1,y z\n", 2, 2, 3),
        ("size,covers\n1,1 0 0 1\n1,0 0 0 1\n", 1, 2, 2),
        ("size,covers\n1,0111\n1,1000\n", 2, 2, 4),
        ("size,covers\n1,[ True  True  True False]\n1,[False False  True False]\n", 2, 2, 3),
        ("size,covers\n1,[1. 1. 1. 0.]\n1,[0. 0. 0. 1.]\n", 2, 2, 4),
        ("name,cost,coverage\na,1,0.25\nb,1,0.5\n", 2, 2, "3/4"),
        ("name;cost;coverage\na;1;0,25\nb;1;0,5\n", 2, 2, "3/4"),
        ("name,cost,Coverage (people)\na,1,120\nb,1,300\n", 2, 2, 420),
        ("name,cost,covers\na,1,12 km\nb,1,3 km\n", 2, 2, 15),
        ("name,cost,elements\na,1,12\nb,1,3\n", 2, 0, 15),
        ("size,covers\n1,n/a\n1,x;y\n1,NULL\n1,#N/A\n1,?\n1,<NA>\n1,not available\n", 7, 2, 2),
        ("size,covers\n1,-\n1,x\n", 2, 2, 1),
        ("size,covers\n1,0\n1,x y\n", 2, 2, 2),
        ("size,covers\n1,nan\n1,\"['x', 'y']\"\n", 2, 2, 2),
        ("size,covers\n1,x;NA\n1,y\n", 2, 0, 2),
        ("size,covers\n1,x/y\n1,y/z\n", 2, 0, 3),
        ("size,covers\n1,x + y\n1,y\n", 2, 0, 2),
        ('size,covers\n1,"(0,1) (1,1)"\n1,"(0,1)"\n', 2, 2, 2),
        ('size,covers\n1,"Paris (TX, US)"\n1,Rome\n', 2, 2, 2),
        ('name,size,covers\na,1,"Paris, TX"\na,1,"Austin, TX"\n', 1, 2, 2),
        ("name,size,covers\na,1,main street\na,1,high street\n", 1, 2, 2),
        ("name,size,covers\na,1,x;y\na,1,y;z\n", 1, 2, 3),
        ('name,size,covers\na,1,"(0, 1)"\na,1,"(1, 2)"\n', 1, 2, 2),
        ("sensor,cost,covers\ngate,2,x\ngate,2,y\n", 2, 0, 2),
        ("name,cost,height,x,y\na,1,2.5,1,0\nb,1,3,0,1\n", 2, 2, 2),
        ("name,cost,gain,fragile\na,1,5,1\nb,1,3,0\n", 2, 2, 8),
        ("name,cost,gain\na,1,5\nb,1,3\n", 2, 2, 8),
        ("name,cost,x,y\na,1,1,NA\nb,1,NA,1\n", 2, 2, 2),
        ("name,cost,value\na,1,5\nb,2,3\nTotal,4,9\n", 9, 2, 8),
        ("name,cost,value\nTotal,4,9\na,1,5\nb,2,3\n", 9, 2, 8),
        ("name,cost,value\na,1,5\nb,2,3\nAverage,7,7\n", 20, 0, 8),
        ("name,cost,value\na,1,5\nb,2,3\nÖsszesen,3,8\n", 9, 0, 8),
        ("name,cost,value\na,1,5\nb,2,3\nÖsszesen,3,8\nÁtlag,1.5,4\n", 9, 2, 8),
        ("name,cost,value\nA,3,8\na,1,5\nb,2,3\nC,9,4\nc,4,2\nd,5,2\n", 30, 2, 12),
        ("name,cost,value\na,1,5\nb,2,3\nA,3,8\nc,4,2\nd,5,2\nC,9,4\n", 30, 2, 12),
        ("name,cost,covers\na,1,x\nb,2,y\nÖsszesen,3,2\n", 9, 2, 2),
        ("cost,value\n1,5\n2,3\n3,8\n", 9, 0, 8),
        ("name,cost,cost,value\na,1,9,5\n", 1, 2, 5),
        ("name,Item's size,size ,Size,value\na,9,1,9,5\n", 1, 2, 5),
    ],
)
def test_the_first_advice_leads_to_the_right_value(content, capacity, status, right):
    first = solve(content, capacity)
    assert first.exit_code == status, first.stderr
    flags = shlex.split(ADVICE.search(first.stderr)[1])
    second = solve(content, capacity, *flags)
    assert value(second) == str(right)
    assert flags[0] not in "".join(ADVICE.findall(second.stderr)) or "name=" in second.stderr


@pytest.mark.parametrize(
    ("content", "capacity", "flags", "right"),
    [
        ("indicator-cells.csv", 1, "--covers elements", 2),
        ("coverage-percent.csv", 7, "--column covers=coverage", 2),
        ("missing-marks.csv", 7, "--missing ''", 5),
        ("total-and-average.csv", 7, "--summaries keep", 52),
        ("name,cost,value\na,1,5\nb,2,3\nTotal,4,9\n", 9, "--summaries keep", 17),
        ("name,size,covers\na,1,x y\na,1,y z\n", 1, "--separator ' '", 3),
        ("2,10\n5,4\n6,3\n", None, "--format knapsack", 11),
    ],
)
def test_so_does_the_other_advice(content, capacity, flags, right):
    assert flags in solve(content, capacity).stderr
    assert value(solve(content, capacity, *shlex.split(flags))) == str(right)


def test_the_advice_on_an_unnamed_index_names_the_items():
    result = solve("unnamed-index.csv", 3, "--column", "name=1")
    assert json.loads(result.stdout)["items"] == ["Sleeping bag"]


@pytest.mark.parametrize("flags", ["size=1 value=2", "size=1", "value=2"])
def test_the_columns_of_a_knapsack_file(flags):
    result = solve("size-first.txt", None, *(f"--column={role}" for role in flags.split()))
    assert value(result) == "14"
    assert "value = column 2, size = column 1" in result.stderr


@pytest.mark.parametrize(
    "content",
    [
        "edge-list.txt",
        "0 1\n0 2\n1 2\n",
        "1 2 0.5\n1 3 0.25\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n",
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "<?xml version='1.0'?>\n<items><item size='1'/></items>\n",
        "items:\n  - size: 1\n    value: 2\n",
        "PAR1\x15\x04",
    ],
)
def test_an_unknown_format_is_called_that(content):
    result = solve(content, 1)
    assert result.exit_code == 2
    assert "fits no known format (json, csv, knapsack" in result.stderr
    assert not re.search("correct|promised|damaged", result.stderr)


def test_a_shortened_array_cannot_be_read():
    result = solve("elided-array.csv", 1)
    assert (result.exit_code, "shortened" in result.stderr) == (2, True)


JSON = '{"kind": "additive", "items": [{"size": 1, "value": 1}]}'
SCP = "2 3\n1 2 3\n2 1 2\n1 3\n"


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        *((JSON, f) for f in ["--column=size=1", "--separator=;", "--pick=1", "--missing=NA"]),
        *((JSON, f) for f in ["--covers=elements", "--summaries=keep"]),
        *((SCP, f) for f in ["--column=size=1", "--separator=;", "--pick=1"]),
        *(("size-first.txt", f) for f in ["--column=size=cost", "--column=size=3"]),
        *(("size-first.txt", f) for f in ["--column=name=1", "--separator=;", "--pick=1"]),
        *(("units.csv", f) for f in ["--separator=;", "--pick=1", "--covers=indicators"]),
        ("units.csv", "--missing=NA"),
        ("incidence.csv", "--separator=;"),
        ("list-with-commas.csv", "--separator=;"),
    ],
)
def test_a_flag_that_cannot_apply_is_an_error(content, flag):
    result = solve(content, 1, flag)
    assert result.exit_code == 2
    assert re.search(rf"{flag.partition('=')[0]}\b.* does not apply", result.stderr)


@pytest.mark.parametrize("command", ["inspect example:table", "verify"])
@pytest.mark.parametrize("flag", ["--format=json", "--decimal=comma", "--encoding=utf-8"])
def test_no_flag_applies_without_a_file(command, flag):
    result = CliRunner().invoke(cli, [*command.split(), flag])
    assert (result.exit_code, "does not apply" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    "command", ["solve - --capacity 1", "inspect -", "convert - -", "profile -", "best-policy -"]
)
def test_every_command_says_how_it_read_a_file_that_is_not_native(command):
    def told(content):
        return CliRunner().invoke(cli, command.split(), input=content).stderr

    assert told(JSON) == ""
    assert told("shop,Item,Cost,Profit\nx,a,1,2\n") == (
        "read standard input as csv: 1 item; name = column 2 'Item', size = column 3 'Cost', "
        "value = column 4 'Profit'; not used: column 'shop'\n"
    )
