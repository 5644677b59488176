from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import psycopg
import pytest
from django.contrib.auth.hashers import Argon2PasswordHasher
from django.db.models import F
from django.test import Client, RequestFactory
from django.urls import reverse

from marking.assignments.models import Sketch, Submission
from marking.common import throttles
from marking.common.models import Allowance
from marking.common.throttles import Throttle, Throttled, client_address
from marking.courses.accounts.passwords import BROWSER_COOKIE
from marking.courses.enrolment import joining
from marking.courses.models import Course, User
from tests.support.classroom import RIGHT, Tab, enrol, set_tie, signed_in
from tests.support.sample_files import photo

pytestmark = pytest.mark.django_db
HALL, HOME = "192.0.2.1", "198.51.100.7"
PASSWORD = "correct horse"


def pass_time(seconds):
    Allowance.objects.update(full_at=F("full_at") - seconds)


def use_up(throttle, *who):
    for _ in range(throttle.burst):
        throttle.spend(*who)


def sign_in(name, password=PASSWORD, address=HALL, client=None, url="/sign-in/"):
    form = {"username": name, "password": password}
    return (client or Client()).post(url, form, REMOTE_ADDR=address)


def guess(name, times=10, **options):
    for _ in range(times):
        assert "Try again in" not in sign_in(name, "wrong", **options).text


@pytest.fixture
def kris():
    return User.objects.create_superuser("kris", password=PASSWORD)


def test_a_burst_is_allowed_and_then_one_try_in_each_interval():
    throttle = Throttle("tries", 3, 100)
    use_up(throttle, "a")
    for _ in range(5):  # Being refused does not lengthen the wait.
        with pytest.raises(Throttled, match=r"too many tries\. Try again in 2 minutes\."):
            throttle.spend("a")
    throttle.spend("b")
    pass_time(99)
    with pytest.raises(Throttled, match=r"in 1 second\."):
        throttle.spend("a")
    pass_time(1)
    throttle.spend("a")
    with pytest.raises(Throttled):
        throttle.spend("a")


def test_putting_the_clock_back_locks_nobody_out(kris):
    assert sign_in("kris").status_code == 302
    pass_time(-3600)
    assert sign_in("kris").status_code == 302
    guess("kris")
    assert "Try again in 30 seconds" in sign_in("kris").text


def test_connections_that_race_on_postgresql_share_one_burst(postgres_url):
    # Ten at once and one every 30 s: the last may start 270 s ahead.
    values = {"digest": "a", "now": 2e9, "seconds": 30, "latest": 2e9 + 270}

    def allowed(_):
        with psycopg.connect(postgres_url, autocommit=True) as own:
            return sum(own.execute(throttles._SPEND, values).rowcount for _ in range(10))

    with psycopg.connect(postgres_url) as first:
        first.execute("CREATE TABLE site_allowance (digest text PRIMARY KEY, full_at float8)")
    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(allowed, range(6))) == 10


def test_idleness_earns_no_more_than_one_burst_and_leaves_no_row():
    throttle = Throttle("tries", 3, 100)
    throttle.spend("a")
    throttle.spend("b")
    pass_time(10_000)
    use_up(throttle, "a")
    throttles.forget_full()
    assert Allowance.objects.count() == 1
    with pytest.raises(Throttled):
        throttle.spend("a")


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "203.0.113.9", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "forged, 203.0.113.9", "203.0.113.9"),
        (2, "forged, 203.0.113.9, 192.0.2.1", "203.0.113.9"),
        (2, "203.0.113.9", "203.0.113.9"),
        (1, "203.0.113.9:50123", "203.0.113.9"),
        (1, "::ffff:203.0.113.9", "203.0.113.9"),
        (1, "[2001:db8:0:1:a:b:c:d]:443", "2001:db8:0:1::/64"),
    ],
)
def test_only_trusted_proxies_name_the_client(settings, proxies, forwarded, expected):
    settings.STEPMARK_PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})
    assert client_address(request) == expected


@pytest.mark.parametrize("url", ["/sign-in/", "/admin/login/"])
def test_guessing_is_held_to_a_short_wait_however_the_name_is_spelt(kris, url):
    guess("kris", url=url)
    for name in ("kris", "KRIS", "krıs", " ｋris "):
        assert "wrong passwords. Try again in 30 seconds." in sign_in(name, url=url).text
    assert sign_in("kris", address=HOME, url=url).status_code == 302
    pass_time(30)
    assert sign_in("kris", url=url).status_code == 302


def test_a_hall_that_mistypes_is_never_locked_out(kris):
    for number in range(40):
        guess(f"student-{number}", times=2)
    for _ in range(12):
        assert sign_in("kris").status_code == 302


def test_a_refusal_does_not_tell_whether_the_account_exists():
    guess("nobody")
    assert "Try again in 30 seconds." in sign_in("nobody").text


def test_a_classmate_cannot_keep_out_a_browser_that_has_signed_in_before(kris):
    User.objects.create_user("classmate", password=PASSWORD)
    own, classmates, forged = Client(), Client(), Client()
    sign_in("kris", client=own, address=HOME)
    own.post("/sign-out/")
    sign_in("classmate", client=classmates)
    forged.cookies[BROWSER_COOKIE] = str(kris.pk)
    guess("kris", client=classmates)
    assert "Try again in" in sign_in("kris", client=forged).text
    assert sign_in("kris", client=own).status_code == 302
    guess("kris", client=own)
    assert "Try again in" in sign_in("kris", client=own).text


def test_a_session_left_open_cannot_be_used_to_guess_its_password(kris):
    client = signed_in(kris)
    pages = [client.post("/password/", {"old_password": "wrong"}).text for _ in range(11)]
    assert ["Try again in" in page for page in pages] == [False] * 10 + [True]


def test_an_older_hash_is_rewritten_with_owasps_parameters(kris, settings):
    from marking.site.settings import PASSWORD_HASHERS

    settings.PASSWORD_HASHERS = PASSWORD_HASHERS
    kris.password = Argon2PasswordHasher().encode(PASSWORD, "a-salt-of-22-characters")
    kris.save()
    assert sign_in("kris").status_code == 302
    assert User.objects.get().password.startswith("argon2$argon2id$v=19$m=19456,t=2,p=1$")


@pytest.mark.parametrize("address", ["kris@example.org", "nobody@example.org"])
def test_an_inbox_cannot_be_flooded_with_resets(client, settings, address):
    settings.STEPMARK_MAIL = True
    User.objects.create_user("kris", "kris@example.org", PASSWORD)
    url = reverse("forgotten-password")
    assert [client.post(url, {"email": address}).status_code for _ in range(5)] == [302] * 5
    assert "Try again in 10 minutes." in client.post(url, {"email": address.upper()}).text
    assert client.post(url, {"email": "other@example.org"}).status_code == 302


def test_only_wrong_join_codes_count_and_an_account_counts_apart_from_its_hall(client):
    joining.set_joining(course := Course.objects.create(title="Steel"), True)
    guesser, other = (signed_in(User.objects.create(username=name)) for name in "ab")
    link = reverse("join-course", args=[course.join_code])
    assert {guesser.get(link).status_code for _ in range(21)} == {200}
    assert {guesser.get("/join/WRONG234/").status_code for _ in range(20)} == {404}
    assert guesser.get(link).status_code == 429
    assert "Try again in 30 seconds." in guesser.post("/join/", {"code": course.join_code}).text
    assert client.get(link).status_code == 200
    use_up(throttles.VISITORS_JOIN_CODES, "127.0.0.1")
    assert (client.get(link).status_code, other.get(link).status_code) == (429, 200)


def test_access_codes_count_by_student():
    exam = set_tie(mode="exam", minutes=60, access_code="tie").assignment
    guesser, neighbour = (signed_in(enrol(exam.course, name)) for name in "ab")
    url = reverse("start-exam", args=[exam.pk])
    for _ in range(10):
        assert "not the access code" in guesser.post(url, {"code": "bar"}).text
    assert "Try again in 15 seconds." in guesser.post(url, {"code": "tie"}).text
    assert neighbour.post(url, {"code": "tie"}).status_code == 302
    pass_time(15)
    assert guesser.post(url, {"code": "tie"}).status_code == 302


@pytest.mark.parametrize("headers", [{}, {"X-Requested-With": "fetch"}])
@pytest.mark.parametrize(
    ("action", "throttle"),
    [
        ("check", throttles.SUBMISSIONS),
        ("submit", throttles.SUBMISSIONS),
        ("new-variant", throttles.VARIANTS),
        ("attach", throttles.SKETCHES),
    ],
)
def test_a_refusal_saves_the_answers_and_spares_the_neighbour(action, throttle, headers):
    question = set_tie(mode="practice", same_givens=False)
    eager, calm = (Tab(enrol(question.assignment.course, name), question) for name in "ab")

    def press(tab):
        fields = {"step": "N_Ed", "sketch-holes": BytesIO(photo())}
        return tab.post(action, RIGHT, headers=headers, **fields)

    def made():
        return Submission.objects.count() + Sketch.objects.count() + question.attempts.count() - 2

    use_up(throttle, eager.attempt.student_id)
    refusal = press(eager)
    assert refusal.status_code == 409
    assert f"Try again in {throttle.seconds} seconds." in refusal.text
    assert (eager.draft(), made()) == (RIGHT, 0)
    assert press(calm).status_code in (200, 302)
    assert made() == 1


def test_saving_and_handing_in_never_ask_a_throttle(monkeypatch):
    question = set_tie(mode="exam", minutes=60)
    student = enrol(question.assignment.course, "student")
    monkeypatch.delattr(Throttle, "spend")
    signed_in(student).post(reverse("start-exam", args=[question.assignment_id]))
    tab = Tab(student, question)
    assert tab.save(RIGHT).status_code == 200
    tab.client.post(reverse("hand-in", args=[question.assignment_id]))
    assert Submission.objects.get().answers == RIGHT
