# The benchmarks and the soak test. They want a quiet machine.

# run_socket_script NAME [ARGUMENT...]
run_socket_script() {
    PYTHONPATH=tests "$PYTHON" -B "tests/bench/socket/$1.py" --build build "${@:2}"
}

command_bench() {
    local part parts=("$@")
    ((${#parts[@]})) || parts=(decoder socket python)
    need build bench
    build_with_tests
    for part in "${parts[@]}"; do
        case $part in
        decoder) build/bench/bench_decoder ;;
        agreement) build/bench/bench_decoder agreement ;;
        socket) run_socket_script bench ;;
        python) command_bench_python ;;
        *)
            echo "No benchmark is named $part; there are decoder, socket, python, agreement." >&2
            exit 2
            ;;
        esac
    done
}

command_soak() {
    need build bench
    build_with_tests polard socket_load
    run_socket_script soak ${1:+--frames "$1"}
}
