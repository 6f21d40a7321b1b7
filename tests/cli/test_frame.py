import errno
import io
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hump
from hump.cli import COMMANDS, console
from hump.text import Text, catalogue

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_is_in_both_languages(command, name):
    english, ukrainian = command(f"{name} --help"), command(f"--lang uk {name} -h")
    assert (english.code, ukrainian.code) == (0, 0)
    assert english.out.startswith(f"usage: hump {name}")
    assert not re.search(r"usage|options|arguments|show this", ukrainian.out)


def test_version(command):
    assert command("--version") == (0, f"hump {hump.__version__}\n", "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fly", ["fly", "roll"]),
        ("roll --wagons 61", ["--wagons", "61", "60"]),
        ("roll --wagons 1.5", ["--wagons", "1.5", "whole"]),
        ("roll --wagons 50", ["--wagons", "50", "too long"]),
        ("roll --replicas 1000001", ["--replicas", "1,000,000"]),
        ("roll --temperature -150,5", ["--temperature", "-150,5", "-60"]),
        ("roll --wind nan", ["--wind", "nan", "30"]),
        ("roll --snow -inf", ["--snow", "-inf"]),
        ("roll --v1 aim", ["--v1", "aim", "free, full"]),
        ("roll --v2 -1", ["--v2", "-1"]),
        ("roll --category X", ["--category", "X", "LS"]),
        ("roll --at 5 9000", ["--at", "9000", "700"]),
        ("roll --threads 0", ["--threads", "0"]),
        ("roll --mass", ["--mass", "needed"]),
        ("roll --wagon 2", ["--wagon", "--wagons"]),
        ("roll --json=1", ["--json", "no value"]),
        ("roll --lang de", ["--lang", "de", "uk"]),
        ("roll --hump missing.toml", ["missing.toml"]),
        ("roll --scenario broken.toml", ["broken.toml", "line 1"]),
        ("roll -o out.doc", ["out.doc", ".xlsx"]),
        ("roll -o nowhere/out.csv", ["nowhere/out.csv"]),
        ("roll -o folder.csv", ["folder.csv"]),
        ("roll --table replicas", ["--table", "-o"]),
        ("roll --hump hump.csv -o hump.csv", ["hump.csv", "input"]),
        ("sweep --vary v3", ["--vary", "v3", "v2"]),
        ("group --switches 3", ["--switches", "2"]),
        ("group --switches 3 9", ["--switches", "9", "1 to 5"]),
        ("figure", ["NAME"]),
        ("figure pie -o a.pdf", ["pie", "scatter"]),
        ("figure scatter", ["-o"]),
        ("figure all -o a.pdf", [".zip"]),
        ("figure scatter -o a.png --dpi 1201", ["--dpi", "1201", "1,200"]),
        ("figure scatter -o a.eps --width 49,9", ["--width", "50", "250 mm"]),
        ("roll -o a.tif --font Papyrus", ["--font", "Papyrus", "STIX, DejaVu Serif, DejaVu Sans"]),
        ("roll -o a.pdf --width 50 --font-size 12", ["--font-size", "10 pt"]),
    ],
)
def test_bad_input_gets_one_line_that_names_it(command, line, words):
    Path("broken.toml").write_text("format = = 1")
    Path("folder.csv").mkdir()
    code, out, err = command(line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in err] == []
    if "--lang" not in line:
        assert re.search("[а-я]{4}", command(f"{line} --lang uk").err)


def test_help_and_refusals_load_nothing_heavy():
    lines = [[], *([name, "--help"] for name in COMMANDS), *([name, "--seed", "x"] for name in COMMANDS)]
    lines += [["roll", "--wagons", "50"], ["roll", "--at", "9000"], ["figure", "domain", "-o", "none/a.pdf"]]
    script = (
        f"import sys; from hump.cli import main; codes = [main(line) for line in {lines}];"
        "print(set(codes), {'numba', 'dash', 'pandas', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.endswith("{0, 2} set()\n")


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", "hump"], stdout=writer, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_leaves_no_result(command, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setitem(vars(hump), "roll", interrupted)
    assert command("roll -o a.csv") == (130, "", "hump: stopped before the end; there is no result\n")
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("encoding", "text", "expected"),
    [
        ("cp1251", "відчеп χ²", "відчеп chi^2".encode("cp1251")),
        ("ascii", "“x” ≥ 1", b'"x" >= 1'),
        ("cp437", "відчеп", "відчеп".encode()),
        ("cp866", "Ґрунт і її відчеп", "Грунт i її вiдчеп".encode("cp866")),
        ("cp866", "гора Zürich 山", "гора Zurich ?".encode("cp866")),
    ],
)
def test_a_console_that_is_not_utf8(encoding, text, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    console.write(text, stream)
    assert stream.buffer.getvalue() == expected


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "koi8-u"])
def test_a_cyrillic_code_page_can_show_every_string(encoding):
    signs = set("".join(entry["en"] + entry["uk"] for entry in catalogue().values())) - {"?"}
    assert {sign for sign in signs if console._plainer(sign, encoding) == "?"} == set()


def test_a_closed_pipe_on_windows_is_a_closed_pipe():
    class Closed(io.StringIO):
        def flush(self):
            raise OSError(errno.EINVAL, "Invalid argument")

    with pytest.raises(BrokenPipeError):
        console.write("text", Closed())


def test_progress_goes_to_stderr_and_does_not_repeat_itself(capsys, monkeypatch):
    monkeypatch.setattr(console, "_QUIET_S", 0)
    monkeypatch.setattr(console, "_LOG_EVERY_S", 0)
    with console.progress_on_stderr("en") as progress:
        progress.step(0.25, Text("cli.computing"))
        progress.step(0.25, Text("cli.computing"))
    assert capsys.readouterr() == ("", " 25 % computing\n")
