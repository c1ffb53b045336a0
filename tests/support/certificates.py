"""Short-lived TLS certificates for tests."""

import subprocess
from collections import namedtuple

Identity = namedtuple("Identity", "cert key")

LOOPBACK_NAMES = "DNS:localhost,IP:127.0.0.1,IP:::1"


class Certificates:
    """`ca` signs `server`, which is valid for loopback, and `client`.

    `other_ca` signs `stranger`, and nothing else here.
    """

    def __init__(self, directory):
        self._directory = directory
        self.ca = self._create("ca")
        self.other_ca = self._create("other-ca")
        self.server = self.issue("server")
        self.client = self.issue("client", "DNS:client.test")
        self.stranger = self.issue("stranger", ca=self.other_ca)

    def issue(self, name, alt_names=LOOPBACK_NAMES, ca=None):
        ca = ca or self.ca
        return self._create(
            name, "-CA", ca.cert, "-CAkey", ca.key,
            "-addext", f"subjectAltName={alt_names}",
            "-addext", "basicConstraints=critical,CA:FALSE",
        )

    def _create(self, name, *options):
        identity = Identity(self._directory / f"{name}.pem", self._directory / f"{name}.key")
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-noenc", "-days", "2", "-subj", f"/CN={name}",
             "-out", identity.cert, "-keyout", identity.key, *options],
            check=True, capture_output=True,
        )
        return identity
