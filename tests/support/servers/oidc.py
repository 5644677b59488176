"""A real OpenID Connect provider, oidc-provider-mock, on loopback. Its replies can be spoilt."""

import json
import threading
import warnings
from contextlib import contextmanager

import flask
import oidc_provider_mock
import requests
from werkzeug.serving import make_server

from tests.support.servers.processes import PATIENCE

DISCOVERY = "/.well-known/openid-configuration"


class Provider:
    def __init__(self):
        self.app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
        # It leans on parts of Authlib that are going, which warn at every sign-in.
        self.app.before_request(lambda: warnings.filterwarnings("ignore", "get_jwt_config"))
        self.app.after_request(self._pass_on)
        self.server = make_server("127.0.0.1", 0, self.app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        #: By path: a function from the true reply's JSON to the JSON, or Flask reply, to send.
        self.spoilt = {}
        #: By path: the last request's parameters.
        self.asked = {}

    def _pass_on(self, response):
        self.asked[flask.request.path] = flask.request.values.to_dict()
        if spoil := self.spoilt.get(flask.request.path):
            return flask.make_response(spoil(json.loads(response.data)))
        return response

    def register(self, site):
        """The environment for a site at this address."""
        wanted = {"redirect_uris": [f"{site}/sso/finish/"]}
        client = requests.post(f"{self.url}/oauth2/clients", json=wanted, timeout=PATIENCE).json()
        return {
            "STEPMARK_SSO_ISSUER": self.url,
            "STEPMARK_SSO_CLIENT_ID": client["client_id"],
            "STEPMARK_SSO_CLIENT_SECRET": client["client_secret"],
        }

    def add(self, sub, **claims):
        requests.put(f"{self.url}/users/{sub}", json=claims, timeout=PATIENCE).raise_for_status()

    def answer(self, url, **form):
        """Submits the provider's own sign-in form. Returns where it sends the browser."""
        assert url.startswith(f"{self.url}/")
        return requests.post(url, form, allow_redirects=False, timeout=PATIENCE).headers["Location"]


@contextmanager
def running_provider():
    provider = Provider()
    thread = threading.Thread(target=provider.server.serve_forever, args=[0.05])
    thread.start()
    try:
        yield provider
    finally:
        provider.server.shutdown()
        thread.join()
        provider.server.server_close()
