"""The keys at /lti/jwks."""

import json
from datetime import timedelta

from django.db.models import F
from django.test import Client
from jwcrypto import jwk, jwt

from marking.lti import keys
from marking.lti.models import SigningKey
from tests.support.lms.visits import Browser, with_password


def published():
    return [key["kid"] for key in Client().get("/lti/jwks").json()["keys"]]


def signing():
    return jwk.JWK.from_pem(keys.private_pem(keys.current()).encode()).thumbprint()


def pass_days(days):
    SigningKey.objects.update(retired_at=F("retired_at") - timedelta(days))


def test_the_first_key_is_made_when_asked_for_and_only_its_public_half_is_shown(db):
    [key] = Client().get("/lti/jwks").json()["keys"]
    assert key.keys() == {"kty", "kid", "alg", "use", "n", "e"}
    assert (key["kty"], key["alg"], key["use"]) == ("RSA", "RS256", "sig")
    assert published() == [signing()] == [jwk.JWK(**key).thumbprint()]
    assert "BEGIN ENCRYPTED PRIVATE KEY" in SigningKey.objects.get().private_pem


def test_a_replaced_key_stays_published_for_a_week_unless_it_is_withdrawn(db):
    administrator = Browser().get("/sign-in/").sign_in(with_password("root", is_superuser=True))
    [first] = published()
    administrator.get("/lti/platforms/").press("Rotate the key")
    second = signing()
    pass_days(6)
    assert published() == [second, first]
    pass_days(1)
    assert published() == [second]
    administrator.press("Rotate the key", withdraw="on")
    assert published() == [signing()] != [second]


def test_under_another_secret_key_a_new_key_signs_and_the_old_stays_published(db, settings):
    [old] = published()
    settings.SECRET_KEY = "another placeholder"
    assert published() == [signing(), old]


def test_what_is_signed_names_the_current_key_and_is_verified_by_the_published_set(db):
    keys.current()
    keys.rotate()
    token = keys.sign({"sub": "ann"})
    key_set = jwk.JWKSet.from_json(Client().get("/lti/jwks").text)
    read = jwt.JWT(jwt=token, key=key_set, algs=["RS256"])
    assert json.loads(read.header) == {"alg": "RS256", "kid": signing(), "typ": "JWT"}
    assert json.loads(read.claims) == {"sub": "ann"}
