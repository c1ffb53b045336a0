# libFuzzer under ASan and UBSan. Corpora, logs and failing inputs stay in build/fuzz/runs.

SEEDED_RUNS=20000

# run_fuzzer NAME SECONDS|seeded
run_fuzzer() {
    local name=$1 work=build/fuzz/runs/$1 options
    if [[ $2 == seeded ]]; then
        work+=-seeded
        rm -rf "$work"
        options=(-seed=1 -runs="$SEEDED_RUNS" -max_total_time=60)
    else
        options=(-max_total_time="$2")
    fi
    mkdir -p "$work/corpus"
    options+=(-timeout=60 -artifact_prefix="$work/" "$work/corpus")
    [[ ! -d tests/fuzz/corpus/$name ]] || options+=("tests/fuzz/corpus/$name")
    [[ ! -f tests/fuzz/$name.dict ]] || options+=(-dict="tests/fuzz/$name.dict")
    if ! without_address_randomisation "build/fuzz/fuzzers/$name" "${options[@]}" &>"$work/log"; then
        tail -n 60 "$work/log" >&2
        echo "fuzz $name: failed; the log is $work/log" >&2
        exit 1
    fi
    awk -v name="$name" '$2 == "DONE" { edges = $4 }
        /^Done/ { print "fuzz " name ": " $2 " inputs in " $5 " s, " edges " edges, no finding" }' \
        "$work/log"
}

command_fuzz() {
    local length=600 name names
    if [[ ${1-} =~ ^([1-9][0-9]*|seeded)$ ]]; then
        length=$1
        shift
    fi
    need build fuzz
    configure_sanitized build/fuzz address,undefined -DCMAKE_C_COMPILER=clang -DPOLARD_FUZZ=ON
    if (($#)); then
        names=("$@")
        compile build/fuzz "${names[@]/#/fuzz_}"
    else
        compile build/fuzz fuzzers
        names=(build/fuzz/fuzzers/*)
    fi
    for name in "${names[@]}"; do
        run_fuzzer "${name##*/}" "$length"
    done
}
