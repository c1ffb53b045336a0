"""The blocks. They are named in lower case, as GNU Radio's own are."""

import math
from typing import Any, Sequence

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import ArrayLike

import polard

from . import _pdus
from ._drops import Drops
from ._link import Frames, Labels, Link, Setup

IN, OUT = pmt.intern("in"), pmt.intern("out")
FRAME = pmt.intern("frame")
POLL = 0.001  # seconds between looks for new input while waiting for results


class _Decoder(gr.basic_block):  # type: ignore[misc]
    """Soft values in, one PDU out for each frame. docs/gnuradio.md describes the parameters."""

    in_types: list[type] = []

    def __init__(
        self,
        code: str = "pc512",
        frame_length: int = 512,
        *,
        server: str = polard.DEFAULT_ADDRESS,
        tls: polard.TLS | None = None,
        positive_is: int = 1,
        packed: bool = True,
        frozen: ArrayLike | None = None,
        frozen_values: ArrayLike | None = None,
        algorithm: str | None = None,
        list: int | None = None,
        flips: int | None = None,
        min_evidence: float | str | None = None,
        max_cs: int | None = None,
        rntis: Sequence[int] = (),
        queue: int = 1024,
        max_wait: float = 0.5,
        reconnect: float = 10.0,
    ) -> None:
        if frame_length < 1 or queue < 1:
            raise ValueError("frame_length and queue must be at least 1")
        if positive_is not in (0, 1):
            raise ValueError(f"positive_is is {positive_is!r}, and must be 0 or 1")
        if not 0 <= max_wait < math.inf:
            raise ValueError(f"max_wait is {max_wait}, and must be a number of seconds")

        def open_code(client: polard.Client) -> polard.Decoder:
            decoder = client.decoder(
                code, algorithm=algorithm, list=list, flips=flips, min_evidence=min_evidence,
                frozen=frozen, frozen_values=frozen_values,
            )
            if decoder.code.frame_length != frame_length:
                raise ValueError(
                    f"frame_length is {frame_length}, but the code has {decoder.code.frame_length}"
                )
            return decoder

        super().__init__(f"polard_{type(self).__name__}", self.in_types, None)
        self.message_port_register_out(OUT)
        self._setup = Setup(
            connect=lambda: polard.Client(server, tls=tls, reconnect=reconnect),
            open=open_code,
            options={"positive_is": positive_is, "max_cs": max_cs, "rntis": rntis},
            queue=queue,
            max_wait=max_wait,
        )
        self._frame_length = frame_length
        self._packed = packed
        self._log = gr.logger(self.alias())
        self._drops = Drops(self._log.warn)
        self._frames = 0
        self._decoded = 0
        self._add_input()

    def decoded(self) -> int:
        """Frames sent out, whatever their status."""
        return self._decoded

    def dropped(self) -> int:
        """Frames that came in and will never go out."""
        return sum(self.drops().values())

    def drops(self) -> dict[str, int]:
        """The dropped frames, by cause."""
        return self._drops.counts()

    def start(self) -> bool:
        self._link = Link(self._setup, self._publish, self._drops, self._log.error)
        return True

    def stop(self) -> bool:
        self._link.stop()
        if self.dropped():
            self._log.warn(f"{self._decoded} frames decoded, {self.dropped()} dropped")
        return True

    def _add_input(self) -> None:
        raise NotImplementedError

    def _offer(self, frames: Frames, metadata: Labels) -> None:
        labels = [
            pmt.dict_add(entries, FRAME, pmt.from_uint64(number))
            for number, entries in enumerate(metadata, self._frames)
        ]
        self._frames += len(frames)
        self._link.offer(frames, labels)

    def _publish(self, code: polard.Code, results: polard.Results, labels: Labels) -> None:
        for pdu in _pdus.pdus_from(code, results, labels, self._packed, self.dropped()):
            self.message_port_pub(OUT, pdu)
            self._decoded += 1


class stream_decoder(_Decoder):
    """Cuts a stream of floats into frames. A frame's stream tags become its metadata."""

    in_types = [np.float32]

    def _add_input(self) -> None:
        self._partial: Frames = np.empty(0, np.float32)
        self._partial_tags = pmt.make_dict()
        self._kept_back = 0

    def forecast(self, noutput_items: int, ninputs: int) -> list[int]:
        return [1] * ninputs

    def general_work(self, input_items: list[Frames], output_items: list[Frames]) -> int:
        items = input_items[0]
        fresh = len(items) > self._kept_back
        if fresh:
            self._take(items)
        # At the end of a stream GNU Radio stops the blocks downstream as soon as the last item is
        # consumed. Keeping it back until the results are out lets them see the last frames.
        self._kept_back = 0 if self._link.settle(0 if fresh else POLL) else 1
        self.consume_each(len(items) - self._kept_back)
        return 0

    def _take(self, items: Frames) -> None:
        values = np.concatenate([self._partial, items[self._kept_back:]])
        count = len(values) // self._frame_length
        metadata = [self._partial_tags] + [pmt.make_dict()] * count
        first_offset = self.nitems_read(0) + len(items) - len(values)
        for tag in self.get_tags_in_window(0, self._kept_back, len(items)):
            index = (tag.offset - first_offset) // self._frame_length
            metadata[index] = pmt.dict_add(metadata[index], tag.key, tag.value)
        whole, self._partial = np.split(values, [count * self._frame_length])
        self._partial_tags = metadata.pop()
        self._offer(whole.reshape(count, self._frame_length), metadata)

    def stop(self) -> bool:
        if len(self._partial):
            self._log.warn(
                f"stopped inside a frame, after {len(self._partial)} of {self._frame_length} values"
            )
        return super().stop()


class pdu_decoder(_Decoder):
    """Takes PDUs of one or more whole frames, and passes their metadata on."""

    def _add_input(self) -> None:
        self.message_port_register_in(IN)
        self.set_msg_handler(IN, self.handle_pdu)

    def handle_pdu(self, pdu: Any) -> None:
        try:
            metadata, frames = _pdus.frames_from(pdu, self._frame_length)
        except ValueError as error:
            self._frames += 1
            self._drops.add(1, "bad_input", str(error))
        else:
            self._offer(frames, [metadata] * len(frames))
        # This may be the last PDU, and then the flowgraph ends as soon as the handler returns.
        while self.empty_p(IN) and not self._link.settle(POLL):
            pass
