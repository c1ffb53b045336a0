"""GNU Radio blocks that decode polar codes through polard."""

from ._blocks import pdu_decoder, stream_decoder

__all__ = ["pdu_decoder", "stream_decoder"]
