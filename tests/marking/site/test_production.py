"""Production's settings. tests/system/test_production.py starts its processes."""

import gzip
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin

import pytest
from django.test import Client
from django.urls import reverse

from checks.errors import InputError
from marking.courses.access import site_address
from marking.courses.models import User
from marking.site import production, startup
from marking.site.web import static_files
from tests.support.servers.processes import clean_environment

KEY = "placeholder-0123456789-" * 3
SOUND = {
    "STEPMARK_SECRET_KEY": KEY,
    "STEPMARK_URL": "https://marks.example.edu",
    "DATABASE_URL": "postgresql://stepmark:hunter2@127.0.0.1/stepmark",
    "REDIS_URL": "redis://:hunter2@127.0.0.1/0",
}
PROXIED = {"Host": "marks.example.edu", "X-Forwarded-Proto": "https"}


@pytest.fixture
def load(monkeypatch):
    def load(**changes):
        for name, value in (SOUND | changes).items():
            monkeypatch.setenv(name, value)
        return runpy.run_module(production.SETTINGS)

    return load


@pytest.fixture
def in_production(load, settings):
    ours = ("SECURE_", "SESSION_COOKIE", "CSRF_", "ALLOWED_HOSTS", "STATIC_", "WHITENOISE_")
    for name, value in load().items():
        if name.startswith((*ours, "STEPMARK_URL", "STEPMARK_PROXIES")):
            setattr(settings, name, value)


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        *((name, " ", "is not set") for name in SOUND),
        ("STEPMARK_SECRET_KEY", KEY[:49], "is weak"),
        ("STEPMARK_SECRET_KEY", "hunter2" * 10, "is weak"),
        ("STEPMARK_SECRET_KEY", f"django-insecure-{KEY}", "is weak"),
        ("STEPMARK_METRICS_TOKEN", "hunter2", "is weak"),
        ("DATABASE_URL", "sqlite:///hunter2", "is not PostgreSQL"),
        ("STEPMARK_URL", "http://marks.example.edu", "must begin with https://"),
        ("STEPMARK_URL", "http://localhost.example.edu", "must begin with https://"),
        ("STEPMARK_URL", "marks.example.edu", "is malformed"),
        ("STEPMARK_URL", "https://example.edu/marks", "is malformed"),
        ("STEPMARK_URL", "https://me:hunter2@example.edu", "is malformed"),
        ("STEPMARK_URL", "https://.example.edu", "is malformed"),
        ("STEPMARK_URL", "https://example.edu:70000", "is malformed"),
        ("STEPMARK_URL", "https://[:]", "is malformed"),
        ("STEPMARK_PROXIES", "-1", "must be a whole number"),
        ("DEBUG", "True", "is on"),
        ("STEPMARK_DEBUG", "1", "is on"),
        ("STEPMARK_DEMO", "yes", "is on"),
    ],
)
def test_a_bad_setting_is_refused_in_one_line_that_keeps_its_secret(load, name, value, complaint):
    with pytest.raises(SystemExit) as refusal:
        load(**{name: value})
    [line] = str(refusal.value).splitlines()
    assert line.startswith(f"stepmark: {name} {complaint}")
    assert "hunter2" not in line
    assert "placeholder" not in line


@pytest.mark.parametrize(
    ("given", "origin", "host"),
    [
        ("https://Marks.Example.edu:443/", "https://marks.example.edu", "marks.example.edu"),
        ("https://example.edu:8443", "https://example.edu:8443", "example.edu"),
        ("http://[::1]:8000", "http://[::1]:8000", "[::1]"),
    ],
)
def test_the_address_is_written_as_a_browser_writes_it(load, given, origin, host):
    loaded = load(STEPMARK_URL=given)
    assert (loaded["CSRF_TRUSTED_ORIGINS"], loaded["ALLOWED_HOSTS"][0]) == ([origin], host)


def test_a_proxy_is_believed_only_where_there_is_one(load, settings):
    assert (settings.STEPMARK_PROXIES, load()["STEPMARK_PROXIES"]) == (0, 1)
    assert "SECURE_PROXY_SSL_HEADER" not in load(STEPMARK_PROXIES="0")


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        ("DEBUG", True, "DEBUG is on"),
        ("STEPMARK_DEMO", True, "the settings are the demo's"),
        ("STEPMARK_URL", "", "the settings are not production's"),
    ],
)
def test_the_web_server_refuses_other_settings(in_production, settings, name, value, complaint):
    setattr(settings, name, value)
    with pytest.raises(InputError, match=complaint):
        startup.check_production()


def test_a_student_with_the_demos_name_does_not_stop_the_site(in_production, db):
    first = User.objects.create_user("first")
    User.objects.create_user("demo-lecturer")
    startup.check_production()
    first.delete()
    with pytest.raises(InputError, match="holds the demo"):
        startup.check_production()


def test_signing_in_through_the_proxy_sets_only_secure_cookies(in_production, db):
    User.objects.create_user("student", password=KEY)
    client = Client(enforce_csrf_checks=True, headers=PROXIED)
    page = client.get("/sign-in/")
    assert "max-age=31536000" in page["Strict-Transport-Security"]
    form = {"username": "student", "password": KEY}
    form["csrfmiddlewaretoken"] = str(page.context["csrf_token"])

    def status_from(origin):
        return client.post("/sign-in/", form, headers={"Origin": origin}).status_code

    assert status_from("https://other.example.edu") == 403
    assert status_from("https://marks.example.edu") == 302
    assert {"__Host-stepmark_session", "__Host-stepmark_csrf"} <= set(client.cookies)
    assert all(cookie["secure"] for cookie in client.cookies.values())


def test_plain_http_and_other_hosts_get_no_page(in_production, client):
    plain = client.get("/sign-in/", headers={"Host": "localhost"})
    assert plain["Location"] == "https://marks.example.edu/sign-in/"
    other = client.get("/sign-in/", headers=PROXIED | {"Host": "other.example.edu"})
    assert other.status_code == 400


def test_the_web_server_is_alive_with_no_database_at_all(in_production, client):
    assert client.get("/livez", headers={"Host": "127.0.0.1:8000"}).status_code == 200


def test_one_server_may_be_polled_at_its_own_address(in_production, db, settings, client):
    settings.STEPMARK_METRICS_TOKEN = KEY
    headers = {"Host": "192.0.2.5:8000", "Authorization": f"Bearer {KEY}"}
    assert client.get("/livez", headers=headers).text == "ok\n"
    assert client.get("/healthz", headers=headers).text == "no worker is running\n"
    assert "stepmark_database_up 1" in client.get("/metrics", headers=headers).text


def test_links_have_the_public_address_whatever_host_the_proxy_names(
    in_production, db, settings, client, rf, mailoutbox
):
    assert site_address(rf.get("/")) == "https://marks.example.edu"
    settings.STEPMARK_MAIL = True
    User.objects.create_user("student", "student@example.org", KEY)
    headers = PROXIED | {"Host": "127.0.0.1:8000"}
    client.post(reverse("forgotten-password"), {"email": "student@example.org"}, headers=headers)
    [message] = mailoutbox
    assert re.findall(r"https?://[^/]+", message.body) == ["https://marks.example.edu"]


@pytest.fixture
def installation(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    return tmp_path


@pytest.fixture
def compressed(installation):
    """Runs the Dockerfile's command, with none of production's environment."""
    dockerfile = (Path(production.__file__).parents[2] / "docker/Dockerfile").read_text()
    name, value, command = re.search(r"RUN (\w+)=(\S+) \S+/stepmark (.+)", dockerfile).groups()
    # Brotli is slow, and only a test tool installs it.
    program = (
        "import sys; from marking.cli import main; sys.modules['brotli'] = None; "
        "sys.prefix = sys.argv.pop(); sys.exit(main())"
    )
    subprocess.run(
        [sys.executable, "-c", program, *command.split(), installation],
        env=clean_environment(installation / "data") | {name: value},
        check=True,
    )


def style_sheet(client):
    """The address of the sign-in page's first style sheet, and what it should hold."""
    url = re.search(r"/static/\w{12}/(css/[^\"]+)", client.get("/sign-in/").text)
    return url[0], Path(production.__file__).with_name("static").joinpath(url[1]).read_bytes()


def test_static_files_are_compressed_and_kept_for_good(compressed, in_production, db):
    client = Client(headers=PROXIED)
    url, original = style_sheet(client)

    packed = client.get(url, headers={"Accept-Encoding": "br, gzip"})
    body = packed.getvalue()
    assert (packed["Content-Encoding"], packed["Vary"]) == ("gzip", "Accept-Encoding")
    assert gzip.decompress(body) == original
    assert int(packed["Content-Length"]) == len(body)
    assert packed["Content-Type"].startswith("text/css")
    assert "immutable" in packed["Cache-Control"]
    assert client.get(url).getvalue() == original
    assert client.head(url, headers={"Accept-Encoding": "gzip"}).status_code == 200
    for name in ("fonts/maths/STIXTwoMath-Regular.ttf", "admin/css/base.css"):
        reply = client.head(urljoin(url, f"../{name}"), headers={"Accept-Encoding": "gzip"})
        assert reply["Content-Encoding"] == "gzip"


def test_an_earlier_release_s_static_files_are_never_served(installation, request, db):
    shutil.copytree(Path(production.__file__).with_name("static"), installation / "static/earlier")
    for path in installation.rglob("*.css"):
        path.write_text("stale")
    request.getfixturevalue("in_production")
    client = Client(headers=PROXIED)
    url, original = style_sheet(client)

    reply = client.get(url, headers={"Accept-Encoding": "gzip"})
    assert reply.getvalue() == original
    assert "immutable" in reply["Cache-Control"]


def test_a_changed_static_file_changes_every_address(tmp_path):
    (tmp_path / "page.js").write_text("one")
    before = static_files.fingerprint(tmp_path)
    assert static_files.fingerprint(tmp_path) == before
    (tmp_path / "page.js").write_text("two")
    assert static_files.fingerprint(tmp_path) != before
