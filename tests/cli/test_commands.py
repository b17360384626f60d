import json

import pytest
from click.testing import CliRunner

import subknap
from subknap.inputs.native import to_native
from subknap_cli.main import cli


def run(*arguments, **options):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False, **options)


def printed(*arguments, **options):
    result = run(*arguments, "--json", **options)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_solve_runs_the_policy_at_the_files_capacity():
    assert printed("solve", "example:figure-4") == {
        "algorithm": "policy",
        "capacity": "11",
        "items": ["i1", "i2"],
        "size": "10",
        "value": "19",
    }


@pytest.mark.parametrize(
    ("algorithm", "value"),
    [("agreedy", "19"), ("mgreedy", "19"), ("policy", "27"), ("optimum", "27")],
)
def test_solve_with_each_algorithm(algorithm, value):
    result = printed("solve", "example:figure-4", "--algorithm", algorithm, "--capacity", "20.5")
    assert (result["capacity"], result["value"]) == ("41/2", value)


def test_a_trace_in_json():
    steps = printed("solve", "example:figure-4", "--trace", "--algorithm", "agreedy")["trace"]
    assert (steps[1]["item"], steps[1]["density"], steps[1]["rivals"]["i4"]) == ("i1", "12/5", "2")


def test_the_optimum_out_of_time_gives_bounds_and_exit_3(public_data):
    flags = ["--algorithm", "optimum", "--capacity", 100, "--time-limit", 0, "--json"]
    result = run("solve", public_data / "scp41.txt", *flags)
    found = json.loads(result.stdout)
    assert (result.exit_code, found["is_optimal"]) == (3, False)
    assert int(found["lower_bound"]) <= 136 <= int(found["upper_bound"])


def test_inspect():
    found = printed("inspect", "example:additive")
    assert (found["curvature"], found["alpha"]) == ("0", "0.5" + "0" * 29)
    assert found["greedy_order"] == ["map", "stove", "tent", "camera", "rope"]
    assert found["starting_policy"] == ["tent", "map", "stove", "camera", "rope"]
    assert found["indispensable"] == ["stove", "tent", "rope"]


def test_notes_go_to_standard_error():
    content = "name;size;value\né;1;0\nb;1;1".encode("cp1252")
    result = run("solve", "-", "--capacity", 5, "--json", input=content)
    assert json.loads(result.stdout)["items"] == ["b"]
    assert "Windows-1252" in result.stderr
    assert "dropped 'é'" in result.stderr


def test_an_instance_without_items():
    content = '{"kind": "additive", "items": [], "capacity": 1}'
    assert printed("solve", "-", "--trace", input=content)["items"] == []
    assert printed("inspect", "-", input=content)["curvature"] == "0"


def test_every_listed_example_can_be_solved():
    names = [example["name"] for example in printed("examples")["examples"]]
    assert all(printed("solve", name)["items"] for name in names)
    assert len({subknap.load(name).kind for name in names}) == 6


def test_the_built_ins_from_the_literature(figure_4):
    built_in = to_native(subknap.load("example:figure-4"))
    assert built_in == to_native(figure_4) | {"name": "figure-4", "capacity": 11}
    family = subknap.load("example:fibonacci-5")
    assert list(family.sizes) == [5, 5, 6, 7, 9]
    assert [family.value([name]) for name in family.names] == [6, 7, 8, 9, 10]


def test_convert_with_the_reading_flags(tmp_path):
    flags = ["--decimal", "comma", "--column", "size=Preis", "--capacity", "1/3"]
    printed("convert", "-", tmp_path / "out", *flags, input="name;Preis;value\na;1,250;3")
    assert json.loads((tmp_path / "out").read_text()) == {
        "format": "subknap/1",
        "kind": "additive",
        "capacity": "1/3",
        "items": [{"name": "a", "size": "5/4", "value": 3}],
    }


def test_convert_leaves_the_output_alone_if_the_input_is_bad(tmp_path):
    (out := tmp_path / "out").write_text("before")
    assert run("convert", "-", out, input="size,value\n0,1").exit_code == 2
    assert out.read_text() == "before"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "-"], "pass --capacity"),
        (["solve", "-", "--capacity", "-1"], "capacity: must be at least 0"),
        (["solve", "example:table", "--time-limit", "soon"], "--time-limit: 'soon'"),
        (["solve", "example:table", "--trace", "--algorithm", "optimum"], "has no trace"),
        (["inspect", "no-such-file"], "no-such-file: cannot be read"),
        (["inspect", "."], "cannot be read"),
        (["inspect", "example:fibonacci-N"], "not a built-in"),
        (["inspect", "-", "--format", "xml"], "not one of json, csv"),
        (["inspect", "-", "--encoding", "klingon"], "not a text encoding"),
        (["inspect", "-", "--column", "size"], "ROLE=HEADER"),
        (["inspect", "-", "--column", "colour=red"], "not one of name, size"),
        (["inspect", "-", "--column", "name=who"], "no column 'who'"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(arguments, message):
    result = run(*arguments, input="size,value\n1,1")
    [error] = [line for line in result.stderr.splitlines() if not line.startswith("read ")]
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in error
