"""One stream over real HAProxy and two polards, while they are killed and drained.

socket_load fails unless each request gets exactly one reply, equal to libpolar's results.
"""

import contextlib
import re
import shutil
import signal
import socket
import subprocess

import pytest

from support.daemon import wait_until
from support.load import Load, read_stats

CONNECTIONS = 4
WINDOW = 32
MAX_BATCH = 16


class Server:
    """A polard that comes back on the same ports."""

    def __init__(self, start_polard, build, tls):
        self._start, self._build, self._tls = start_polard, build, tls
        self.port = self.health_port = 0
        self.start()

    def start(self):
        listen = f"listen = 127.0.0.1:{self.port}\n"
        if self._tls:
            listen = (f"listen = 127.0.0.1:0\nlisten-tls = 127.0.0.1:{self.port}\n"
                      f"[tls]\ncertificate = {self._tls.cert}\nkey = {self._tls.key}\n")
        config = f"[metrics]\nlisten = 127.0.0.1:{self.health_port}\n[server]\n{listen}"
        self.daemon = self._start("--workers", 1, config=config, listeners=2 if self._tls else 1)
        self.port = int(self.daemon.addresses[-1].rpartition(":")[2])
        self.health_port = int(re.search(r"metrics on http://[\d.]+:(\d+)", self.daemon.log())[1])

    def await_work(self):
        """Waits for more frames than the client can have sent already."""

        def frames():
            return read_stats(self._build, self.daemon.address)["frames"]

        before = frames()
        wait_until(lambda: frames() > before + 3 * WINDOW * MAX_BATCH, "the server to decode")


class HAProxy:
    """Runs etc/haproxy.cfg, with only its addresses changed."""

    def __init__(self, source_dir, directory, one, two):
        self._admin = directory / "admin"
        config = (source_dir / "etc" / "haproxy.cfg").read_text()
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.address = f"127.0.0.1:{listener.getsockname()[1]}"
            for old, new in {
                "/run/haproxy/admin.sock": str(self._admin),
                "bind 127.0.0.1:7650": f"bind fd@{listener.fileno()}",
                ":7654 port 9654": f":{one.port} port {one.health_port}",
                ":7664 port 9664": f":{two.port} port {two.health_port}",
            }.items():
                assert old in config
                config = config.replace(old, new)
            (directory / "haproxy.cfg").write_text(config)
            program = shutil.which("haproxy") or "/usr/sbin/haproxy"
            self.process = subprocess.Popen([program, "-db", "-f", directory / "haproxy.cfg"],
                                            pass_fds=[listener.fileno()])

    def command(self, line):
        with socket.socket(socket.AF_UNIX) as admin:
            wait_until(lambda: admin.connect_ex(str(self._admin)) == 0, "HAProxy's socket")
            admin.sendall(line.encode() + b"\n")
            return admin.makefile().read()

    def await_status(self, server, status):
        def reached():
            rows = [line.split(",") for line in self.command("show stat").splitlines()]
            row = next(row for row in rows if row[:2] == ["polard", server])
            return row[rows[0].index("status")] == status

        wait_until(reached, f"{server} to be {status}")

    def close(self):
        self.process.kill()
        self.process.wait()


@pytest.mark.parametrize("tls, batch", [(False, 1), (True, MAX_BATCH)])
def test_kill_one_then_drain_the_other(
    start_polard, bin_dir, source_dir, tmp_path_factory, certificates, tls, batch
):
    build = bin_dir.parent
    one, two = (Server(start_polard, build, tls and certificates.server) for _ in range(2))
    with contextlib.ExitStack() as stack:
        proxy = HAProxy(source_dir, tmp_path_factory.mktemp("haproxy"), one, two)
        stack.callback(proxy.close)
        proxy.await_status("one", "UP")
        proxy.await_status("two", "UP")
        load = stack.enter_context(Load(
            build, "stream", "--server", proxy.address, "--connections", CONNECTIONS,
            "--batch", batch, "--window", WINDOW, "--pool", 256, "--ebn0", 2.5,
            *(("--ca", certificates.ca.cert) if tls else ()),
        ))
        load.wait_until_started()
        one.await_work()
        two.await_work()

        # Frozen first, so that it is sure to die holding requests.
        one.daemon.process.send_signal(signal.SIGSTOP)
        two.await_work()
        one.daemon.kill()
        proxy.await_status("one", "DOWN")
        two.await_work()

        one.start()
        proxy.await_status("one", "UP")
        proxy.command("set server polard/two state drain")
        proxy.await_status("two", "DRAIN")
        two.daemon.stop()
        one.await_work()
        report = load.finish()

    assert report["requests_resent"] > 0
    assert report["connections_lost"] > CONNECTIONS  # some at the kill, and all at the drain
