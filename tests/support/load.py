"""Running socket_load, the C client that checks every reply against libpolar."""

import json
import subprocess


class Load:
    """Starts it. Unless told --frames or --seconds, it runs until finish()."""

    def __init__(self, build_dir, *arguments, wrapper=()):
        command = [*wrapper, build_dir / "bench" / "socket_load", *arguments]
        self.process = subprocess.Popen(
            list(map(str, command)), text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
        )

    def wait_until_started(self):
        line = self.process.stderr.readline()
        if line != "started\n":
            raise LoadFailed(line)
        return self

    def finish(self):
        """Lets it collect its last replies, and returns its report."""
        output, errors = self.process.communicate(timeout=600)
        if self.process.returncode != 0:
            raise LoadFailed(f"status {self.process.returncode}: {errors}")
        return json.loads(output)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


class LoadFailed(Exception):
    pass


def run_load(build_dir, *arguments, **options):
    with Load(build_dir, *arguments, **options) as load:
        return load.finish()


def read_stats(build_dir, address):
    command = [build_dir / "bin" / "polarctl", "stats", "--server", address, "--output", "json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
