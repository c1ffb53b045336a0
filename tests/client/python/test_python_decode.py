"""Arrays in, results out."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import polard
from support.frames import encode, to_int8
from support.vectors import read_cases


def bits_of(text):
    return np.array([int(bit) for bit in text])


def noise(frames):
    return np.random.default_rng(2).standard_normal((frames, 512))


def test_an_array_larger_than_a_message(client, sent):
    bits, llrs = sent
    assert llrs.nbytes > client.server.limits["max_message_size"]
    results = client.decoder().decode(llrs)
    assert len(results) == len(bits) and results.ok.all()
    assert_array_equal(results.bits, bits)
    assert_array_equal(results.payload, np.packbits(bits, axis=1))
    assert_array_equal(results.cs, 2 * results.list - 1 + 32 * results.flips)


@pytest.mark.parametrize("convert", [
    pytest.param(to_int8, id="int8"),
    pytest.param(lambda x: (100 * x).astype(np.int16), id="int16"),
    pytest.param(lambda x: (100 * x).astype(">i2"), id="big-endian int16"),
    pytest.param(lambda x: (1e9 * x).astype(np.int64), id="int64"),
    pytest.param(lambda x: x.astype(np.float16), id="float16"),
    pytest.param(lambda x: x.astype(">f4"), id="big-endian float32"),
    pytest.param(lambda x: x.astype(float) * 1e200, id="above float32"),
    pytest.param(lambda x: x.astype(float) * 1e-200, id="below float32"),
    pytest.param(np.asfortranarray, id="column order"),
    pytest.param(lambda x: np.repeat(x, 2, axis=1)[:, ::2], id="strided"),
    pytest.param(np.ravel, id="flat"),
    pytest.param(lambda x: x.reshape(4, 5, 512), id="three dimensions"),
    pytest.param(np.ndarray.tolist, id="lists"),
])
def test_any_kind_of_array(client, sent, convert):
    bits, llrs = sent
    assert_array_equal(client.decoder().decode(convert(llrs[:20])).bits, bits[:20])


def test_no_frames(client):
    decoder = client.decoder()
    assert decoder.decode(np.empty((0, 512))).bits.shape == (0, 256)
    results = decoder.submit([]).result()
    assert len(results) == len(results.status) == len(results.queue_ns) == 0


def test_results_can_go_to_another_process(client, sent):
    bits, llrs = sent
    results = pickle.loads(pickle.dumps(client.decoder().decode(llrs[:600])))
    assert_array_equal(results.bits, bits[:600])
    assert repr(results) == "<polard.Results: 600 frames, 600 ok>"


def test_a_column_that_only_a_later_request_has(client):
    llrs = np.ones((600, 512), np.float32)
    llrs[555, :3] = np.nan
    results = client.decoder().decode(llrs)
    assert results.nans.tolist() == [0] * 555 + [3] + [0] * 44
    assert results.decode_ns.shape == (600,) and (results.decode_ns > 0).all()


@pytest.mark.parametrize("llrs, error, text", [
    (np.ones(513), ValueError, "frames of 512 LLRs, found 513"),
    (np.ones((512, 2)), ValueError, r"rows of 512 LLRs, found the shape \(512, 2\)"),
    (np.ones(512, np.uint8), TypeError, "not uint8"),
    (np.ones(512, complex), TypeError, "not complex128"),
])
def test_wrong_arrays(client, llrs, error, text):
    with pytest.raises(error, match=text):
        client.decoder().decode(llrs)


@pytest.mark.parametrize("options", [
    {"positive_is": 2}, {"deadline": 0}, {"max_cs": 0}, {"rntis": [0x10000]},
])
def test_wrong_options(client, options):
    with pytest.raises(ValueError, match="must be"):
        client.decoder().decode(np.ones(512), **options)


def test_positive_is(client, sent):
    bits, llrs = sent
    assert_array_equal(client.decoder().decode(-llrs[:5], positive_is=1).bits, bits[:5])


def test_each_frame_has_its_own_columns(client):
    llrs = np.full((4, 512), 4.0)
    llrs[1, [3, 200, 401]] = -4
    llrs[2, [7, 8]] = np.nan
    llrs[3] = 0
    results = client.decoder().decode(llrs, evidence=True)
    assert results.status.tolist() == ["ok", "ok", "ok", "no_signal"]
    assert results.corrected[:3].tolist() == [0, 3, 0]
    assert results.nans.tolist() == [0, 0, 2, 0]
    assert results.evidence[0] > results.evidence[1] > 5
    assert np.isnan(client.decoder().decode(llrs).evidence).all()


def test_settings_and_budget(client):
    decoder = client.decoder(algorithm="ad-sclf", list=4, flips=3, min_evidence="off")
    code = decoder.code
    assert (code.algorithm, code.list, code.flips, code.min_evidence) == ("ad-sclf", 4, 3, "off")
    results = decoder.decode(noise(2))
    assert results.status.tolist() == ["crc_fail"] * 2
    assert results.cs.tolist() == [1 + 2 + 4 + 3 * 4] * 2 and not results.budget_hit.any()
    results = decoder.decode(noise(2), max_cs=7)
    assert results.cs.tolist() == [7, 7] and results.budget_hit.all()


def test_deadline(client):
    assert client.decoder().decode(noise(1), deadline=1e-6).status[0] == "deadline_exceeded"


@pytest.mark.parametrize("description", [
    {"frozen": [0, 1, 2, 4]},
    {"frozen": np.array([1, 1, 1, 0, 1, 0, 0, 0], bool)},
    {"ranking": [7, 6, 5, 3, 4, 2, 1, 0]},
])
def test_a_code_from_an_array(client, description):
    results = client.decoder("n=8,payload=4,crc=none", **description).decode(
        1 - 2 * bits_of("11000011")
    )
    assert results.bits.tolist() == [[1, 1, 0, 1]]
    assert results.payload.tolist() == [[0b11010000]]
    assert results.status.tolist() == ["unchecked"]


def test_a_code_from_a_file(client, tmp_path):
    spec = f"n=8,payload=4,crc=none,order=reversed,unfrozen={tmp_path}/set.txt"
    with pytest.raises(FileNotFoundError):
        client.decoder(spec)
    (tmp_path / "set.txt").write_text("3 5 6 7\n")
    assert client.decoder(spec).decode(1 - 2 * bits_of("10011001")).bits.tolist() == [[1, 1, 0, 1]]


def test_candidate_rntis(client, bin_dir):
    bits = np.random.default_rng(3).integers(0, 2, (1, 39), np.uint8)
    llrs = 1.0 - 2.0 * encode(bin_dir, "nr-dci,payload=39,e=216,rnti=0x4601", bits)
    decoder = client.decoder("nr-dci,payload=39,e=216,rnti=0xffff")
    assert not decoder.decode(llrs).ok.any()
    for options in {"rntis": np.array([17, 0x4601])}, {"any_rnti": True}:
        results = decoder.decode(llrs, **options)
        assert results.ok.all() and results.rnti.tolist() == [0x4601]
        assert_array_equal(results.bits, bits)


def test_captured_broadcast_channels(client, vectors):
    cases = [case for case in read_cases(vectors / "soft.jsonl") if case["channel"] == "bch"]
    results = client.decoder("nr-bch").decode([case["llr"] for case in cases])
    assert len(results) == 5 and results.ok.all()
    assert_array_equal(results.bits, [bits_of(case["payload"]) for case in cases])


def test_a_refusal_names_its_reason_and_harms_nothing_else(client):
    decoder = client.decoder()
    with pytest.raises(polard.RefusedError, match="bad_spec: .*n=100") as refusal:
        client.decoder("n=100,payload=50")
    assert refusal.value.reason == "bad_spec"
    with pytest.raises(polard.RefusedError, match="bad_request"):
        decoder.decode(np.ones(512), rntis=[1])
    with pytest.raises(polard.RefusedError, match="message_too_large"):
        client.decoder("n=8,payload=4,frozen=big", files={"big": bytes(2 << 20)})
    with pytest.raises(ValueError, match="one of sc, scl"):
        client.decoder(algorithm="viterbi")
    assert decoder.decode(np.ones(512)).ok.all()
