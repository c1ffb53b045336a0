"""A private polard for one test or benchmark."""

import contextlib
import os
import re
import signal
import subprocess
import time

PATIENCE = 60  # seconds; generous, because sanitized builds run on loaded machines


def wait_until(condition, what, timeout=PATIENCE):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.005)
    return value


class Daemon:
    """Starts polard and waits until it has `listeners` listening sockets.

    Without `config`, the text of a configuration file, and without --listen among the arguments,
    it takes a free loopback port. Other options go to subprocess.Popen.
    """

    def __init__(self, program, directory, *arguments, config=None, listeners=1, **options):
        self.directory = directory
        self.config_path = directory / "polard.conf"
        self._log_path = directory / "polard.log"
        self._killed = False
        command = [program, *map(str, arguments)]
        if config is not None:
            self.config_path.write_text(config)
            command += ["--config", self.config_path]
        elif "--listen" not in command:
            command += ["--listen", "127.0.0.1:0"]
        with open(self._log_path, "wb") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stderr=log, **options
            )
        self.pid = self.process.pid
        try:
            self.addresses = self.wait_for_log(r"listening on (\S+)[^\n]*\n", listeners)
        except BaseException:
            self.kill()
            raise
        self.address = self.addresses[0]

    @property
    def port(self):
        return int(self.address.rpartition(":")[2])

    def log(self):
        return self._log_path.read_text(errors="replace")

    def wait_for_log(self, pattern, count=1):
        """Returns the matches of a regular expression once the log has `count` of them."""

        def matches():
            running = self.process.poll() is None
            found = re.findall(pattern, self.log())
            assert running or len(found) >= count, f"polard has exited:\n{self.log()}"
            return found if len(found) >= count else None

        return wait_until(matches, f"{pattern!r} in {self._log_path}")

    def stop(self):
        """Sends SIGTERM and requires exit status 0, so that a sanitizer's finding fails a test."""
        if self._killed:
            return
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.kill()
            raise
        assert status == 0, f"polard exited with {status}:\n{self.log()}"

    def kill(self):
        """Sends SIGKILL, as a crash would."""
        self._killed = True
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


@contextlib.contextmanager
def frozen(daemon):
    """The daemon keeps its connections and answers nothing, like a host that has lost power."""
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, daemon.pid, os.WSTOPPED)
    try:
        yield
    finally:
        daemon.process.send_signal(signal.SIGCONT)
