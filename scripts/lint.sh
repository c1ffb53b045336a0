# The linters. All of them run, and any finding is a failure.

# lint_matching REGEX COMMAND...: runs the command on those LINT_FILES that match.
lint_matching() {
    local files
    mapfile -t files < <(printf '%s\n' "${LINT_FILES[@]}" | grep -E "$1" | grep -v '_pb2\.')
    ((${#files[@]})) || return 0
    echo "$2: ${#files[@]} files"
    "${@:3}" "${files[@]}" || LINT_FAILED+=("$2")
}

clang_tidy() {
    printf '%s\0' "$@" | xargs -0 -n 1 -P "$JOBS" clang-tidy -p build --quiet \
        --header-filter="^$ROOT/(decoder|proto|daemon|client|tests)/" \
        --extra-arg=-Wno-unknown-warning-option --extra-arg=-fno-caret-diagnostics
}

command_lint() {
    need build python lint
    mapfile -t LINT_FILES < <(find "${@:-.}" \( -name build -o -name .git \) -prune -o -type f \
        -print | sed "s|^\./||; s|^$ROOT/||" | sort)
    ((${#LINT_FILES[@]})) || exit 2
    LINT_FAILED=()
    if printf '%s\n' "${LINT_FILES[@]}" | grep '\.c$' >/dev/null; then
        build_with_tests polard_proto # for the generated headers
    fi
    lint_matching '\.[ch]$' clang-format clang-format --dry-run --Werror
    lint_matching '\.c$' clang-tidy clang_tidy
    lint_matching '^dev$|^\.ci/run$|\.(sh|bash)$|completion' shellcheck shellcheck -x -s bash
    lint_matching '\.py$' flake8 "$PYTHON" -m flake8
    lint_matching '^client/.*\.py$' mypy "$PYTHON" -m mypy
    if ((${#LINT_FAILED[@]})); then
        echo "Findings from: ${LINT_FAILED[*]}" >&2
        exit 1
    fi
}
