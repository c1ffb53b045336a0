"""Other programs' codewords and captures, through the command line and a running daemon."""

import numpy as np
import pytest

from frames import column, decode, encode, json_lines, to_hex, to_llrs
from support.vectors import read_cases


@pytest.fixture
def server(shared_polard):
    return ["--server", shared_polard.address]


def nr_spec(case):
    if case["channel"] == "bch":
        return "nr-bch"
    rnti = f",rnti={case['rnti']}" if case["channel"] == "dci" else ""
    return f"nr-{case['channel']},payload={case['A']},e={case['E']}{rnti}"


def plain_spec(case, directory):
    (directory / "frozen").write_text(str(case["frozen_positions"]))
    return f"n={case['N']},payload={case['K']},crc=none,frozen={directory}/frozen"


def test_gnuradio_codewords(polarctl, server, vectors, tmp_path):
    cases = read_cases(vectors / "gnuradio.jsonl")
    assert len(cases) == 14
    for case in cases:
        systematic = "yes" if case["systematic"] else "no"
        spec = f"{plain_spec(case, tmp_path)},order=reversed,systematic={systematic}"
        assert encode(polarctl, spec, [case["payload"]]) == [case["codeword"]], spec
        llrs = -to_llrs([case["codeword"]] * 2, sigma=0.3)
        results, _ = decode(polarctl, llrs, *server, "--code", spec, "--positive-is", 1)
        assert column(results, "payload") == [to_hex(case["payload"])] * 2, spec
        assert column(results, "status") == ["unchecked"] * 2


def test_5g_codewords(polarctl, server, vectors):
    cases = read_cases(vectors / "nr.jsonl")
    assert len(cases) == 173
    for case in cases:
        spec = nr_spec(case)
        assert encode(polarctl, spec, [case["payload"]]) == [case["codeword"]], spec
        llrs = np.vstack([to_llrs([case["codeword"]], sigma) for sigma in (0, 0.2)])
        results, _ = decode(polarctl, llrs, *server, "--code", spec)
        assert column(results, "payload") == [to_hex(case["payload"])] * 2, spec
        assert column(results, "status") == ["ok"] * 2, spec


def test_5g_captures(polarctl, server, vectors, tmp_path):
    cases = [case for case in read_cases(vectors / "soft.jsonl") if case["channel"] != "plain"]
    assert len(cases) == 9
    for case in cases:
        (tmp_path / "capture.txt").write_text(str(case["llr"]))
        [result] = json_lines(polarctl("decode", *server, "--code", nr_spec(case),
                                       "--output", "json", tmp_path / "capture.txt"))
        assert (result["status"], result["payload"]) == ("ok", to_hex(case["payload"]))
        assert (result["corrected"], result.get("rnti")) == (case["hard_errors"], case.get("rnti"))


def test_sionna_frames_with_the_exact_kernel(polarctl, vectors, tmp_path):
    cases = [case for case in read_cases(vectors / "soft.jsonl") if case["channel"] == "plain"]
    assert len(cases) == 30
    for case in cases:
        results, _ = decode(polarctl, case["llr"], "--local", "--kernel", "reference-exact",
                            "--algorithm", "sc", "--code", plain_spec(case, tmp_path))
        assert results[0]["payload"] == to_hex(case["payload"]), case["origin"]
