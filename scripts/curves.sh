# Error rates against AFF3CT's published curves. This takes minutes, so it is not among the tests.

command_curves() {
    local curves=${POLARD_VECTORS:-$ROOT/../shared/vectors}/curves.json
    if [[ ! -f $curves ]]; then
        echo "curves: $curves is missing; set POLARD_VECTORS to the folder that holds it" >&2
        exit 1
    fi
    need python
    command_build
    /usr/bin/python3 -B tests/curves/compare.py build/bin/polarctl "$curves" "$@"
}
