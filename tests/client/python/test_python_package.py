"""The package as it is generated and installed."""

import re
import shutil
import subprocess
import sys

import pytest

import polard
from polard import _spec


def run(*command, **options):
    process = subprocess.run(command, capture_output=True, text=True, **options)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


@pytest.mark.parametrize("name", ["polard_pb2.py", "polard_pb2.pyi"])
def test_generated_code_is_current(source_dir, tmp_path, name):
    run("protoc", "-I", source_dir / "proto", f"--python_out={tmp_path}", f"--pyi_out={tmp_path}",
        "polard.proto")
    committed = source_dir / "client/python/polard" / name
    assert committed.read_text() == (tmp_path / name).read_text(), "run ./dev generate"


def test_version_is_the_projects(source_dir):
    version = polard.__version__
    assert f"project(polard VERSION {version} " in (source_dir / "CMakeLists.txt").read_text()
    assert f'version = "{version}"' in (source_dir / "client/gnuradio/pyproject.toml").read_text()


@pytest.mark.parametrize("key", _spec.FILE_KEYS)
def test_the_server_takes_each_file_key_for_a_file(client, tmp_path, key):
    (tmp_path / "file").write_text("0\n1\nnonsense\n")
    with pytest.raises(polard.RefusedError, match="line 3"):
        client.decoder(f"n=16,payload=4,crc=none,{key}={tmp_path}/file")


def test_the_manuals_examples_run(source_dir, shared_polard, capsys):
    manual = (source_dir / "docs/python.md").read_text()
    script = "".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL))
    exec(script.replace(polard.DEFAULT_ADDRESS, shared_polard.address), {})
    assert capsys.readouterr().out.startswith("1000 good frames")


def test_pip_installs_both_packages_without_an_index(source_dir, tmp_path, shared_polard):
    packages = [shutil.copytree(source_dir / "client" / name, tmp_path / "source" / name)
                for name in ("python", "gnuradio")]
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(python, "-m", "pip", "--isolated", "install", "--no-index", "--no-build-isolation",
        "--no-cache-dir", *packages)
    shutil.rmtree(tmp_path / "source")

    script = f"""
import polard, gr_polard
print(polard.__file__)
print(polard.Client({shared_polard.address!r}).decoder().decode([5.0] * 512).status[0])"""
    path, status = run(python, "-I", "-c", script, cwd=tmp_path).split()
    assert status == "ok"
    installed = tmp_path / path
    assert tmp_path / "venv" in installed.parents
    assert installed.with_name("py.typed").exists()
    assert installed.with_name("polard_pb2.pyi").exists()
    assert (tmp_path / "venv/share/gnuradio/grc/blocks/polard_decoder.block.yml").exists()
