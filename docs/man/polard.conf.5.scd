polard.conf(5)

# NAME

polard.conf - configuration of polard

# SYNTAX

The file is UTF-8 text with [_section_] lines and _key_ = _value_ lines of up to
1023 bytes. *#* or *;* starts a comment, at the start of a line or after a blank.
Only *listen* and *listen-tls* may be repeated. An unknown section or key is an
error. Case is ignored, but in paths. Numbers are written as in a SPEC, so 1e3
and 0x10 work.

A _size_ is a whole number of bytes, or of *K*, *M* or *G*, which are powers of
1024. A _time_ is a whole number of *ms* or *s*. An _address_ is one of
_host_:_port_, [_ipv6_]:_port_ and unix:_path_; port 0 picks a free one. Relative
paths start at the file's directory. Defaults are in parentheses.

# [server]

*listen* = _address_ (127.0.0.1:7654, if there is no other listener)
	A listener without TLS. An IPv6 address does not take IPv4 connections. The
	umask sets who may use a Unix socket.

*listen-tls* = _address_
	A listener with TLS 1.2 or later.

*allow-remote-plaintext* = *yes*|*no* (no)
	Lets listeners without TLS take other addresses than loopback.

*workers* = _n_|*auto* (one per core that the process may use)
	Decoding threads. *auto* also follows the CPU quota of the control group.

*loops* = _n_|*auto* (one per 4 workers)
	Threads that read and write. Each connection stays on one.

*kernel* = _name_ (auto, the fastest)
	*avx512*, *avx2*, *neon*, *portable*, *reference* or *reference-exact*.

*log-level* = *error*|*warning*|*info*|*debug* (info)
	Connections closed for cause are warnings, refused requests are info, and
	debug adds every connection. Clients can cause 50 lines of each level in 5
	seconds; the rest are counted.

*drain-timeout* = _time_ (10s)
	How long accepted work may take after SIGTERM.

*busy-poll* = _time_ (0ms)
	While requests of one frame come at most this far apart, up to 1s, an event
	loop polls for the next instead of sleeping. That shortens their round trip,
	and keeps a core busy. Loops always poll for 50 microseconds, but never with
	fewer than two cores, or while the workers have frames.

# [tls]

*certificate* = _file_
	The server's certificate and any intermediate ones, in PEM.

*key* = _file_ (the certificate's file)
	Its private key, in PEM and not encrypted.

*client-ca* = _file_
	If set, every TLS client needs a certificate from one of these authorities,
	which may be roots or intermediates.

*crl* = _file_
	Revocation lists for *client-ca*: one or more in PEM, or one in DER. A client
	is shut out if its certificate, or one above it, is on a list. A list stays
	in force after its date, and an authority needs none.

# [metrics]

*listen* = _address_ (none)
	Serves a status page, /metrics and /health over plain HTTP, to anyone who can
	reach it.

# [limits]

Each request:

*max-message-size* = _size_ (1M)
	Of one message from a client.

*max-frames* = _n_ (4096)
	Frames in one request.

*max-rntis* = _n_ (256)
	Candidate RNTIs in one request.

*max-cs* = _n_ (0, no cap)
	Caps the work budget of every frame: the sum of the list sizes tried.

Each code:

*max-n* = _n_ (65536)
	Mother code length.

*max-list* = _n_ (2048)
	List size. A larger default is lowered to it, here and for *max-flips*.

*max-flips* = _n_ (1024)
	Flip attempts; at most 4096.

Each connection:

*max-codes* = _n_ (1024)
	Open codes.

*max-code-memory* = _size_ (32M)
	Their memory.

*max-in-flight* = _size_ (4M)
	Memory of requests that are accepted and not answered: their LLRs and room
	for their results and soft output. Keep it at least twice *max-message-size*.

*max-unread* = _size_ (512K)
	Replies that the socket has not taken.

*handshake-timeout* = _time_ (10s)
	From connecting, through any TLS handshake, to the client's Hello.

*message-timeout* = _time_ (30s)
	From a message's first byte to its last, while the server is reading.

*unread-timeout* = _time_ (30s)
	How long *max-unread* may stay exceeded.

*peer-timeout* = _time_ (120s)
	How long a TCP peer may acknowledge nothing, or leave its receive buffer
	full, before it counts as gone. An idle one is probed.

The whole server:

*max-connections* = _n_ (1024)
	Open connections.

*total-code-memory* = _size_ (256M)
	Memory of all codes that are open or named. Equal codes are kept once.

*code-cache* = _size_ (16M)
	Memory of closed codes that are kept ready. The least recently used go first.

*total-in-flight* = _size_ (12M)
	As *max-in-flight*, over all connections. So that none is starved, each may
	still have one request or 64K in flight.

# [code NAME]

Up to 256 sections, each naming a code for clients. A name has up to 40 letters,
digits, *-*, *\_* and *.*, and is not that of a built-in code.

*spec* = _spec_
	The code, written as for *--code* in *polarctl*(1). Required.

*algorithm* = _name_++
*list* = _n_++
*flips* = _n_++
*min-evidence* = _bits_|*off*++
*flip-rule* = *shift*|*bit*++
*critical-set* = *online*|*fixed*|*ranked*++
*squelch* = *on*|*off*
	Decoder settings, as the options of *polarctl*(1).

# SEE ALSO

*polard*(8), *polarctl*(1), and _configuration.md_ in the manual
