import json

import pytest
from click.testing import CliRunner

from subknap_cli.main import cli

FIGURE_4 = "example:figure-4"
ONE_ITEM = "name,size,value\na,1,2\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, typed=None: CliRunner().invoke(cli, arguments, input=typed)


def test_profile_as_json_with_files_beside_it(run, tmp_path):
    result = run("profile", FIGURE_4, "--json", "--csv", "p.csv", "--plot", "p.pdf")
    found = json.loads(result.stdout)
    assert (found["robustness"], found["worst_capacity"]) == ("19/24", "15")
    assert found["alpha"].startswith("0.38029010575")
    assert found["segments"][1] == {
        "from": "10",
        "policy": "19",
        "agreedy": "19",
        "mgreedy": "20",
        "optimum": "20",
    }
    assert (tmp_path / "p.csv").read_text() == run("profile", FIGURE_4, "--csv").stdout
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")


def test_a_sample_is_labelled_in_every_form(run):
    found = json.loads(run("profile", "example:fibonacci-25", "--json").stdout)
    assert (found["sampled"], found["robustness"], found["worst_capacity"]) == (True, None, None)
    assert all(segment["ratio_at_least"] for segment in found["segments"])
    result = run("profile", "example:fibonacci-25")
    assert "robustness factor  not computed" in result.stdout
    assert "--capacities" in result.stderr
    header = run("profile", "example:fibonacci-25", "--csv", "-").stdout.splitlines()[0]
    assert header.endswith("optimum_at_most,ratio_at_least")


def test_a_long_table_keeps_its_worst_row(run):
    found = json.loads(run("profile", "example:fibonacci-14", "--json").stdout)
    short = run("profile", "example:fibonacci-14").stdout
    assert f"of {len(found['segments'])} rows" in short
    assert found["worst_capacity"] in [line.split()[0] for line in short.splitlines() if line]
    whole = run("profile", "example:fibonacci-14", "--all").stdout
    assert len(whole.partition("\n\n")[0].splitlines()) == 1 + len(found["segments"])


def test_policy_as_json_and_dot(run, tmp_path):
    tree = json.loads(run("policy", FIGURE_4, "--json", "--dot", "t.dot").stdout)["tree"]
    assert (tree["item"], tree["needs"], tree["fits"]["item"]) == ("i1", "5", "i2")
    assert tree["misses"] == {"items": [], "size": "0", "value": "0", "below": "5", "cut": False}
    assert (tmp_path / "t.dot").read_text("utf-8") == run("policy", FIGURE_4, "--dot", "-").stdout


def test_a_large_instance_gets_a_cut_tree_and_a_note(run):
    result = run("policy", "example:fibonacci-40", "--json")
    assert json.loads(result.stdout)["depth"] == 5
    assert '"cut": true' in result.stdout
    assert "cut after 5 questions" in result.stderr


def test_ask_repeats_a_question_until_it_is_answered(run):
    result = run("policy", FIGURE_4, "--ask", "--json", typed=b"Y\r\n\nmaybe\n\xff\n yes \nno\ny")
    assert json.loads(result.stdout) == {
        "items": ["i1", "i2", "i4"],
        "size": "20",
        "value": "27",
        "below": "22",
    }
    assert result.stderr.count("Try i2") == 4


def test_ask_says_what_was_packed_when_the_input_ends(run):
    result = run("policy", FIGURE_4, "--ask", typed="y\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "before the answer for i2" in result.stderr
    assert "Packed so far: i1" in result.stderr


@pytest.mark.parametrize(("against", "ratio"), [("optimum", "28/31"), ("mgreedy", "19/20")])
def test_best_policy(run, against, ratio):
    found = json.loads(run("best-policy", FIGURE_4, "--against", against, "--json").stdout)
    assert found["ratio"] == ratio
    assert found["tree"]["fits"]["fits"]


@pytest.mark.parametrize("figure", ["alpha", "bounds", "tightness"])
def test_plot(run, tmp_path, figure):
    assert run("plot", figure, "--out", "f.svg").exit_code == 0
    assert "<svg" in (tmp_path / "f.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["profile", FIGURE_4, "--capacities", "5,x"], "capacities, number 2"),
        (["profile", FIGURE_4, "--csv", "p.csv", "--plot", "p.jpg"], ".png, .svg or .pdf"),
        (["profile", FIGURE_4, "--csv", "missing/p.csv"], "cannot be written"),
        (["profile", FIGURE_4, "--csv", "-", "--json"], "both want standard output"),
        (["policy", FIGURE_4, "--dot", "-", "--json"], "both want standard output"),
        (["policy", FIGURE_4, "--ask", "--depth", "2"], "--ask builds no tree"),
        (["profile", FIGURE_4, "--capacities", "1,000"], "write 1000"),
        (["policy", "-", "--ask"], "give FILE as a path"),
        (["profile", FIGURE_4, "--time-limit", "-1"], "time limit"),
        (["policy", "example:fibonacci-40", "--depth", "30"], "--ask"),
        (["best-policy", "example:fibonacci-17"], "use `profile`"),
        (["plot", "alpha", "--out", "alpha"], ".png, .svg or .pdf"),
    ],
)
def test_refusals_name_a_remedy_and_write_nothing(run, tmp_path, arguments, words):
    result = run(*arguments, typed=ONE_ITEM)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("command", "flag"), [("profile", "--csv"), ("policy", "--dot"), ("best-policy", "--dot")]
)
def test_the_instance_is_never_overwritten(run, tmp_path, command, flag):
    (tmp_path / "items.csv").write_text(ONE_ITEM)
    result = run(command, "items.csv", flag, "./items.csv")
    assert result.exit_code == 2
    assert "overwrite the instance" in result.stderr
    assert (tmp_path / "items.csv").read_text() == ONE_ITEM
