"""Replies that must not be believed, and a provider that is away."""

import base64
import hashlib
import json
import socket
from urllib.parse import parse_qs, urlsplit

import pytest
from django.test import Client
from joserfc import jwt
from joserfc.jwk import ECKey, OctKey
from requests.adapters import HTTPAdapter

from marking.courses.models import Identity
from marking.courses.sso import provider as calls
from marking.courses.views import sso as views
from tests.support.courses.university import ZOE, path_of, who
from tests.support.servers.oidc import DISCOVERY

pytestmark = pytest.mark.usefixtures("office")

TOKEN = "/oauth2/token"
KEY, STRANGERS_KEY = (ECKey.generate_key("P-256", {"kid": "test"}) for _ in range(2))


def base64url(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def reissue(provider, sign=lambda claims: jwt.encode({"alg": "ES256"}, claims, KEY), **changes):
    """Has the provider publish our key, and send its ID token changed and signed again."""

    def spoil(reply):
        claims = json.loads(base64.urlsafe_b64decode(reply["id_token"].split(".")[1] + "=="))
        claims = {name: value for name, value in (claims | changes).items() if value is not None}
        return reply | {"id_token": sign(claims)}

    provider.spoilt |= {TOKEN: spoil, "/jwks": lambda _: {"keys": [KEY.as_dict(private=False)]}}


def assert_refused(page, cause, status=503):
    assert page.status_code == status
    assert cause in page.text
    assert "Try again" in page.text
    assert who(page) is None
    assert not Identity.objects.exists()


def test_the_code_is_bound_to_its_request_by_pkce(university, provider):
    assert who(university.sign_in(ZOE))
    asked, verifier = provider.asked["/oauth2/authorize"], provider.asked[TOKEN]["code_verifier"]
    assert asked["code_challenge_method"] == "S256"
    assert asked["code_challenge"] == base64url(hashlib.sha256(verifier.encode()).digest())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"iss": "https://other.example.edu"}, "for another site"),
        ({"aud": "another-client"}, "for another site"),
        ({"azp": "another-client"}, "for another site"),
        ({"nonce": "another"}, "another sign-in"),
        ({"nonce": None}, "incomplete"),
        ({"exp": None}, "incomplete"),
        ({"exp": 1_000_000_000}, "has expired"),
        ({"sub": "s" * 256}, "cannot be read"),
        ({"sub": "s\0"}, "cannot be read"),
    ],
)
def test_a_well_signed_token_with_a_wrong_claim_is_refused(university, provider, changes, cause):
    reissue(provider, **changes)
    assert_refused(university.sign_in(ZOE), cause)


def unsigned(claims):
    return (
        ".".join(base64url(json.dumps(part).encode()) for part in ({"alg": "none"}, claims)) + "."
    )


@pytest.mark.parametrize(
    ("sign", "cause"),
    [
        (lambda claims: jwt.encode({"alg": "ES256"}, claims, STRANGERS_KEY), "wrongly signed"),
        (lambda claims: jwt.encode({"alg": "ES256", "kid": "x"}, claims, KEY), "does not publish"),
        (lambda claims: jwt.encode({"alg": "HS256"}, claims, OctKey.generate_key()), "public key"),
        (unsigned, "public key"),
    ],
)
def test_a_wrongly_signed_token_is_refused(university, provider, sign, cause):
    reissue(provider, sign)
    assert_refused(university.sign_in(ZOE), cause)


def test_a_new_key_is_fetched_when_a_token_names_it(university, provider):
    zoe = who(university.sign_in(ZOE))
    reissue(provider, lambda claims: jwt.encode({"alg": "ES256", "kid": "test"}, claims, KEY))
    assert zoe
    assert who(university.sign_in(ZOE)) == zoe


def test_claims_that_the_token_lacks_are_asked_for_and_must_be_the_same_persons(
    university, provider
):
    reissue(provider, email=None, email_verified=None, given_name=None, family_name=None)
    provider.spoilt["/userinfo"] = lambda reply: reply | {"sub": "someone-else"}
    assert_refused(university.sign_in(ZOE), "two different people")
    del provider.spoilt["/userinfo"]
    zoe = who(university.sign_in(ZOE))
    assert (str(zoe), zoe.email) == ("Zoë Example", "zoe@example.edu")


def test_a_way_back_works_once_and_only_in_its_own_browser(university, client):
    back = university.way_back(client, ZOE)
    other = Client()
    other.get("/sso/")
    assert_refused(other.get(back), "begun in another browser", 400)
    assert client.get(back).url == "/"
    assert client.get(back).status_code == 400


def test_a_code_is_no_use_with_another_browsers_state(university, client):
    [code] = parse_qs(urlsplit(university.way_back(Client(), ZOE)).query)["code"]
    [state] = parse_qs(urlsplit(client.get("/sso/").url).query)["state"]
    assert_refused(client.get("/sso/finish/", {"code": code, "state": state}), "another sign-in")


def test_a_sign_in_that_was_begun_long_ago_has_run_out(university, client, monkeypatch):
    back = university.way_back(client, ZOE)
    monkeypatch.setattr(views, "FRESH", views.FRESH * 0)
    assert_refused(client.get(back), "has run out", 400)


def test_two_tabs_each_return_to_their_own_page(university, client):
    first, second = (university.way_back(client, ZOE, f"/sso/?next=/{n}/") for n in "ab")
    assert (client.get(first).url, client.get(second).url) == ("/a/", "/b/")


@pytest.mark.parametrize("elsewhere", ["https://example.org/", "//example.org", "/\\example.org"])
def test_it_never_ends_on_another_site(university, client, elsewhere):
    assert client.get(university.way_back(client, ZOE, f"/sso/?next={elsewhere}")).url == "/"


def test_cancelling_at_the_provider_is_explained(provider, client):
    url = client.get("/sso/").url
    back = provider.answer(url, action="deny")
    assert_refused(client.get(back), "was cancelled", 400)


@pytest.mark.parametrize("query", ["", "state=%00&code=x", "state=x&error=%3Cb%3E"])
def test_a_stray_visit_gets_a_page(provider, client, query):
    for path in ("/sso/finish/", "/sso/account/"):
        assert_refused(client.get(f"{path}?{query}"), "has run out", 400)


def test_after_signing_out_the_provider_is_told_to_ask_again(university, provider):
    client = university.sign_in(ZOE).client
    assert "prompt" not in provider.asked["/oauth2/authorize"]
    assert path_of(client.post("/sign-out/", follow=True)) == "/sign-in/"
    assert "prompt=login" in client.get("/sso/").url


def test_a_wrong_secret_is_named_but_not_repeated(university, configure, caplog):
    configure(SSO_CLIENT_SECRET="hunter2")
    page = university.sign_in(ZOE)
    assert_refused(page, "client ID and secret")
    assert "client ID and secret" in caplog.text
    assert "hunter2" not in page.text + caplog.text


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda found: found | {"issuer": "https://other.example.edu"}, "STEPMARK_SSO_ISSUER"),
        (lambda found: found | {"token_endpoint": "http://sso.invalid/"}, "is not https"),
        (lambda found: found | {"authorization_endpoint": "javascript:0"}, "is not https"),
        (lambda found: found | {"jwks_uri": 7}, "cannot be read"),
        (lambda found: ("", 404), "status 404"),
    ],
)
def test_a_wrong_description_is_refused(provider, client, spoil, cause):
    provider.spoilt[DISCOVERY] = spoil
    assert_refused(client.get("/sso/"), cause)


@pytest.mark.parametrize("path", [DISCOVERY, TOKEN, "/jwks", "/userinfo"])
def test_any_call_may_fail_and_the_next_sign_in_works(university, provider, client, path):
    nameless = {"sub": "s-1"}
    for reply in [("", 500), "<html>", [], {}, {"id_token": 1, "keys": 1, "issuer": 1}]:
        provider.spoilt[path] = lambda _, reply=reply: reply
        calls._client.cache_clear()
        page = client.get("/sso/") if path == DISCOVERY else university.sign_in(nameless)
        assert_refused(page, "The sign-in service")
    provider.spoilt.clear()
    calls._client.cache_clear()
    assert who(university.sign_in(nameless))


def test_every_call_has_a_timeout(university, provider, monkeypatch):
    timeouts, send = {}, HTTPAdapter.send

    def watched(adapter, request, **options):
        timeouts[urlsplit(request.url).path] = options["timeout"]
        return send(adapter, request, **options)

    monkeypatch.setattr(HTTPAdapter, "send", watched)
    monkeypatch.setattr(calls, "TIMEOUT_SECONDS", 61)
    university.sign_in({"sub": "s-1"})
    assert [timeouts[path] for path in (DISCOVERY, TOKEN, "/jwks", "/userinfo")] == [61] * 4


def test_a_provider_that_is_down_gets_a_page_with_the_other_way_in(provider, configure, client):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        configure(SSO_ISSUER=f"http://127.0.0.1:{closed.getsockname()[1]}")
        page = client.get("/sso/?next=/join/")
    assert_refused(page, "is not answering")
    assert 'href="/sign-in/?next=/join/"' in page.text


def test_a_silent_provider_is_waited_for_once(provider, configure, client, monkeypatch):
    monkeypatch.setattr(calls, "TIMEOUT_SECONDS", 0.2)
    monkeypatch.setattr(calls, "REST_SECONDS", 3600)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        configure(SSO_ISSUER=f"http://127.0.0.1:{silent.getsockname()[1]}")
        for _ in range(3):
            assert_refused(client.get("/sso/"), "is not answering")
        silent.setblocking(False)
        silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()


def test_a_provider_without_tls_at_an_https_address_is_explained(provider, configure, client):
    configure(SSO_ISSUER=provider.url.replace("http", "https"))
    assert_refused(client.get("/sso/"), "TLS")


def test_without_a_provider_there_is_no_such_page(client):
    assert "/sso/" not in client.get("/sign-in/").text
    for path in ("/sso/", "/sso/finish/", "/sso/account/"):
        assert client.get(path).status_code == 404
