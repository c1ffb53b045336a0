# The Python client's generated code and benchmarks.

# NumPy, protobuf and GNU Radio belong to Debian's Python, which need not be the first on PATH.
PYTHON=/usr/bin/python3

command_generate() {
    need generate
    protoc -I proto --python_out=client/python/polard --pyi_out=client/python/polard polard.proto
}

command_bench_python() {
    (($#)) || set -- client gnuradio
    need python
    command_build
    local name
    for name in "$@"; do
        [[ $name != gnuradio ]] || need gnuradio
        PYTHONPATH=tests:client/python:client/gnuradio \
            "$PYTHON" -B "tests/bench/python/bench_$name.py" build/bin
    done
}
