"""HTTPS on loopback: a certificate that lasts a day, and nginx on docker/nginx.conf."""

import ssl
import subprocess
from contextlib import contextmanager

from tests.support.paths import ROOT
from tests.support.servers.processes import find_program, free_port, listens, stop, wait_for

NGINX_SITE = ROOT / "docker/nginx.conf"


class Certificate:
    """Self-signed, for 127.0.0.1 and localhost. A client that trusts `chain` accepts it."""

    def __init__(self, folder):
        self.chain, self.key = folder / "fullchain.pem", folder / "key.pem"
        command = [find_program("openssl", package="openssl"), "req", "-x509", "-noenc"]
        command += ["-newkey", "rsa:2048", "-days", "1", "-subj", "/CN=localhost"]
        command += ["-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"]
        command += ["-out", self.chain, "-keyout", self.key]
        subprocess.run(command, check=True, capture_output=True)

    def serve_on(self, listener):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.chain, self.key)
        # Or a connection that a browser opens ahead of need would hold up the rest.
        return context.wrap_socket(listener, server_side=True, do_handshake_on_connect=False)


@contextmanager
def running_nginx(folder, certificate, port, upstream):
    """Only the site's addresses and its certificate are changed."""
    program = find_program("nginx", package="nginx", folders=["/usr/sbin"])
    site = NGINX_SITE.read_text()
    for written, here in {
        "127.0.0.1:8000": upstream.removeprefix("http://"),
        "listen 80;": f"listen 127.0.0.1:{free_port()};",
        "listen 443 ": f"listen 127.0.0.1:{port} ",
        "/etc/ssl/stepmark": str(certificate.chain.parent),
    }.items():
        assert written in site
        site = site.replace(written, here)
    spools = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    site += "".join(f"{name}_temp_path {name};" for name in spools)
    # One process, since a worker would run as a user who may not enter the folder.
    main = "daemon off; master_process off; pid nginx.pid; events {}"
    (folder / "nginx.conf").write_text(f"{main} http {{\n{site}}}")
    process = subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])

    def is_up():
        assert process.poll() is None, "nginx stopped"
        return listens(port)

    try:
        wait_for(is_up, "nginx to start")
        yield
    finally:
        stop(process)
