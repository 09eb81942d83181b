import io
import logging
import subprocess
import warnings
from types import SimpleNamespace

import pytest
from fontTools.misc.timeTools import timestampNow

from reports import libraries

FILES = {
    "libpango-1.0-0": {"pango-1.0"},
    "libpangoft2-1.0-0": {"pangoft2-1.0"},
    "libharfbuzz-subset0": {"harfbuzz-subset"},
    "python3-venv": {"ensurepip"},
    "pango": {"pango-1.0", "pangoft2-1.0"},
    "harfbuzz": {"harfbuzz-subset"},
}
PANGO, SUBSET = FILES["pango"], FILES["harfbuzz"]
APT = ["apt-get update", "apt-get install -y libharfbuzz-subset0"]


@pytest.fixture
def set_up(monkeypatch, capsys):
    """Runs on a pretended machine. `typed` is the answer at a terminal, if there is one."""

    def run(has, tools="apt-get sudo", root=False, typed=None, unknown=(), step=libraries.main):
        has, ran = set(has), []

        def package_manager(command, **options):
            ran.append(" ".join(command))
            if set(command) & set(unknown):
                return subprocess.CompletedProcess(command, 100, "", "E: no such package")
            has.update(*(FILES.get(word, ()) for word in command))
            return subprocess.CompletedProcess(command, 0, "", "")

        keyboard = io.StringIO(typed)
        keyboard.isatty = lambda: typed is not None
        with monkeypatch.context() as patch:
            patch.setattr(libraries, "_loads", has.__contains__)
            patch.setattr(libraries, "find_spec", has.__contains__)
            patch.setattr("sys.executable", "/usr/bin/python3")
            patch.setattr("os.environ", {})
            patch.setattr("os.geteuid", lambda: 0 if root else 1000)
            patch.setattr("shutil.which", tools.split().__contains__)
            patch.setattr("subprocess.run", package_manager)
            patch.setattr("sys.platform", "darwin" if "brew" in tools else "linux")
            patch.setattr("sys.stdin", keyboard)
            patch.setattr("sys.stdout.isatty", keyboard.isatty)
            status = step()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, ran=ran, out=out, err=err.splitlines())

    return run


def test_it_finds_what_this_machine_has():
    assert all(map(libraries._loads, PANGO))
    assert not libraries._loads("radhaz-has-no-such-library")


def test_nothing_is_said_or_done_when_both_are_there(set_up):
    assert vars(set_up(PANGO | SUBSET, root=True)) == {"status": 0, "ran": [], "out": "", "err": []}


@pytest.mark.parametrize(
    ("has", "tools", "ran"),
    [
        (PANGO, "apt-get", APT),
        (SUBSET | {"pango-1.0"}, "dnf", ["dnf install -y pango"]),
        ((), "dnf", ["dnf install -y pango harfbuzz"]),
    ],
)
def test_root_installs_at_once(set_up, has, tools, ran):
    done = set_up(has, tools, root=True, typed="n\n")
    assert (done.status, done.ran, done.err) == (0, ran, [])
    assert "?" not in done.out


@pytest.mark.parametrize(
    ("tools", "typed", "ran"),
    [
        ("apt-get sudo", "\n", [f"sudo {command}" for command in APT]),
        ("brew", "Yes\n", ["brew install harfbuzz"]),
    ],
)
def test_a_terminal_is_asked_first(set_up, tools, typed, ran):
    done = set_up(PANGO, tools, typed=typed)
    assert (done.status, done.ran, done.err) == (0, ran, [])
    assert done.out.startswith("Install HarfBuzz-Subset")


@pytest.mark.parametrize(
    ("machine", "ending"),
    [
        ({}, "sudo apt-get update && sudo apt-get install -y libharfbuzz-subset0"),
        ({"typed": "n\n"}, "libharfbuzz-subset0"),
        ({"typed": ""}, "libharfbuzz-subset0"),
        ({"typed": "y\n", "tools": "dnf"}, "dnf install -y harfbuzz"),
        ({"root": True, "tools": "brew"}, "run: brew install harfbuzz"),
        ({"root": True, "tools": ""}, "HarfBuzz-Subset with your system's package manager."),
    ],
)
def test_otherwise_one_line_says_what_to_run_and_work_goes_on(set_up, machine, ending):
    done = set_up(PANGO, **machine)
    (line,) = done.err
    assert (done.status, done.ran) == (0, [])
    assert line.endswith(ending)


def test_without_pango_it_stops(set_up):
    done = set_up(())
    (line,) = done.err
    assert done.status == 1
    assert "cannot make PDFs without Pango" in line
    assert line.endswith("libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0")


def test_pango_is_installed_even_where_the_other_has_no_package(set_up):
    done = set_up((), root=True, unknown=["libharfbuzz-subset0"])
    assert done.status == 0
    assert done.err[0] == "E: no such package"
    assert done.err[1].startswith("PDFs work")


def test_debians_venv_package_is_installed_or_named(set_up):
    step, line = libraries.install_venv, "apt-get install -y python3-venv"
    assert vars(set_up({"ensurepip"}, step=step)) == {"status": 0, "ran": [], "out": "", "err": []}
    as_root, as_user = set_up((), root=True, step=step), set_up((), step=step)
    assert (as_root.status, as_root.ran) == (0, ["apt-get update", line])
    assert (as_user.status, as_user.ran) == (1, [])
    assert as_user.err[0].endswith(f"sudo {line}")


def test_only_the_warnings_about_harfbuzz_subset_are_dropped(caplog):
    with warnings.catch_warnings(record=True, action="always") as warned:
        libraries.prepare_to_load()
        for text in ("HarfBuzz-Subset will be required by future versions", "Another"):
            warnings.warn(text, DeprecationWarning, stacklevel=1)
    log = logging.getLogger("weasyprint")
    log.warning('Using fontTools instead of HarfBuzz-Subset for font "%s".', "Sans")
    log.warning("Ignored a rule")
    assert [str(each.message) for each in warned] == ["Another"]
    assert caplog.messages == ["Ignored a rule"]
    caplog.clear()


def test_without_harfbuzz_subset_fonts_do_not_carry_the_time(monkeypatch):
    monkeypatch.setattr(libraries, "_loads", PANGO.__contains__)
    monkeypatch.setattr("os.environ", {})
    libraries.prepare_to_load()
    first = timestampNow()
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert timestampNow() == first
