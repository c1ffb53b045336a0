# The tests: optimised, under sanitizers, and on another architecture.

# The sanitizers of gcc 12 and clang 14 crash at start on kernels that randomise more than 28
# address bits. Containers may forbid turning that off.
without_address_randomisation() {
    if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}

# run_tests TREE [CTEST_OPTION...]
run_tests() {
    PATH=$PATH:/usr/sbin UBSAN_OPTIONS=print_stacktrace=1 TSAN_OPTIONS=halt_on_error=1 \
        without_address_randomisation ctest --test-dir "$1" -j "$JOBS" --output-on-failure \
        --no-tests=error --timeout 900 "${@:2}"
    # ctest shows a test program as passed even if it skipped some of its cases.
    grep '^SKIPPED' "$1/Testing/Temporary/LastTest.log" || true
}

command_test() {
    need build python gnuradio test
    build_with_tests
    run_tests build "$@"
}

test_sanitized() {
    need build python gnuradio test
    configure_sanitized "$1" "$2"
    compile "$1"
    run_tests "$1" "${@:3}"
}

command_test_asan() {
    test_sanitized build/asan address,undefined "$@"
}

command_test_tsan() {
    test_sanitized build/tsan thread -L threads "$@"
}

# Uses package lists of its own, so that the machine does not gain an architecture.
unpack_arm64_check() (
    sysroot=$1
    mkdir -p "$sysroot.apt/lists/partial"
    cd "$sysroot.apt" || exit
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
         -o Dir::State::Lists="$PWD/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$PWD"
         -o APT::Sandbox::User="$(id -un)")
    "${apt[@]}" update || echo "Going on with the package lists at hand." >&2
    "${apt[@]}" download check libsubunit-dev libsubunit0
    for package in ./*.deb; do
        dpkg-deb -x "$package" unpacked
    done
    mv unpacked "$sysroot"
    rm -r "$sysroot.apt"
)

command_test_aarch64() {
    need aarch64
    local sysroot=$ROOT/build/aarch64/sysroot
    local libraries=$sysroot/usr/lib/aarch64-linux-gnu
    [[ -d $sysroot ]] || unpack_arm64_check "$sysroot"
    PKG_CONFIG_SYSROOT_DIR=$sysroot PKG_CONFIG_LIBDIR=$libraries/pkgconfig \
        configure build/aarch64 --toolchain "$ROOT/cmake/aarch64.cmake" -DPOLARD_DECODER_ONLY=ON
    compile build/aarch64
    run_tests build/aarch64 "$@"
}
