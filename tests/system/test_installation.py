"""Stepmark as its users install it: in a clean environment, away from the checkout.

Dependencies are the lock's, from uv's cache where it has them. Building needs the package index.
"""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support.servers.processes import PATIENCE, clean_environment, find_program
from tests.support.servers.site import running_site
from tests.system.student import Student, Visitor

CHECKOUT = Path(__file__).resolve().parents[2]
#: A page's links, a style sheet's fonts and a script's imports.
REFERENCE = re.compile(
    r'(?:(?:href|src)="(?=/static/)|url\("(?!data:)|(?:from|import) "(?=\.))([^"]+)"'
)
KINDS = {".css": "text/css", ".js": "text/javascript", ".ttf": "font/ttf", ".svg": "image/svg+xml"}


@pytest.fixture(autouse=True)
def _no_way_to_the_checkout(monkeypatch):
    for name in ("PYTHONPATH", "VIRTUAL_ENV", "GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def run(tmp_path):
    def run(*command):
        env = clean_environment(tmp_path / "data")
        done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def uv(run):
    program = find_program(
        "uv", package="pipx && pipx install uv", folders=CHECKOUT.glob(".tools/*/bin")
    )
    return lambda *arguments: run(program, "--quiet", *arguments)


@pytest.fixture
def locked(uv, tmp_path):
    """The versions of what Stepmark needs to run, and nothing that only its tests need."""
    path = tmp_path / "locked.txt"
    options = ["--frozen", "--no-dev", "--no-emit-project", "--no-hashes"]
    uv("export", "--project", CHECKOUT, *options, "--output-file", path)
    return path


def test_the_demo_runs_from_a_wheel(uv, run, locked, tmp_path):
    uv("build", CHECKOUT, "--python", sys.executable, "--out-dir", "dist")  # By way of the sdist.
    [wheel] = tmp_path.glob("dist/*.whl")
    uv("venv", "--python", sys.executable, "clean")
    # Constraints install nothing: the wheel must ask for all that it needs.
    uv("pip", "install", "--python", "clean", "--constraint", locked, wheel)
    check_demo(run, tmp_path)


def test_the_demo_runs_from_a_git_url_with_pip(uv, run, locked, tmp_path):
    # A repository of the files as they stand, whatever the state of the checkout's own.
    git = find_program("git", package="git")
    run(git, "init", "--quiet", "--bare", "stepmark.git")
    git = [git, "--git-dir=stepmark.git", f"--work-tree={CHECKOUT}"]
    git += ["-c", "user.name=Placeholder", "-c", "user.email=placeholder@example.org"]
    run(*git, "add", "--all")
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message", "As it stands")

    run(sys.executable, "-m", "venv", "clean")
    # pip would take minutes to fetch and compile these.
    uv("pip", "install", "--python", "clean", "--requirement", locked)
    run(tmp_path / "clean/bin/pip", "install", f"git+{(tmp_path / 'stepmark.git').as_uri()}")
    check_demo(run, tmp_path)


def check_demo(run, folder):
    scripts = folder / "clean/bin"
    place = run(scripts / "python", "-c", "import marking; print(marking.__file__)")
    assert Path(place).is_relative_to(folder / "clean")
    with running_site(folder / "data", program=scripts / "stepmark") as site:
        student = Student(site.url)
        student.submit()
        assert student.is_marked_rightly()

        question = re.search(r'href="(/questions/\d+/)', student.request("/")[1])[1]
        pages = Visitor(site.url).request("/sign-in/")[1] + student.request(question)[1]
        files = fetch_all_named_in(pages, site.url, {})
    assert {Path(url).suffix for url in files} >= {".css", ".js", ".ttf"}
    fonts = {Path(url).name: body for url, body in files.items() if url.endswith(".ttf")}
    assert {"SourceSerifPro-Regular.ttf", "STIXTwoMath-Regular.ttf"} <= set(fonts)
    assert all(body.startswith(b"\0\1\0\0") for body in fonts.values())


def fetch_all_named_in(text, base, files):
    for url in (urljoin(base, name) for name in REFERENCE.findall(text)):
        if url not in files:
            with build_opener(ProxyHandler({})).open(url, timeout=PATIENCE) as response:
                assert response.headers.get_content_type() == KINDS[Path(url).suffix], url
                files[url] = response.read()
            fetch_all_named_in(files[url].decode(errors="replace"), url, files)
    return files
