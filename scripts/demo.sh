# A first look at the product, and the private daemon that it runs on.

# Sets SERVER to the address and SCRATCH to a temporary directory. Both end with the script.
start_private_polard() {
    SCRATCH=$(mktemp -d)
    : >"$SCRATCH/polard.log"
    build/bin/polard --listen 127.0.0.1:0 2>>"$SCRATCH/polard.log" &
    POLARD_PID=$!
    trap 'kill "$POLARD_PID" 2>/dev/null && wait "$POLARD_PID"; rm -r "$SCRATCH"' EXIT
    SERVER=
    while [[ -z $SERVER ]]; do
        sleep 0.05
        if ! kill -0 "$POLARD_PID" 2>/dev/null; then
            cat "$SCRATCH/polard.log" >&2
            exit 1
        fi
        SERVER=$(sed -n 's/.*listening on \([^ ]*\).*/\1/p' "$SCRATCH/polard.log")
    done
}

# show COMMENT POLARCTL_ARGUMENT...
show() {
    printf '\n# %s\n$ polarctl %s\n' "$1" "${*:2}"
    "$ROOT/build/bin/polarctl" "${@:2}"
}

# Sends each line of codeword bits as +1 and -1 with Gaussian noise, and prints its LLRs.
add_noise() {
    LC_ALL=C awk -v sigma="$1" 'BEGIN { srand(1) } {
        for (i = 1; i <= length($0); i++) {
            noise = sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand())
            printf "%.2f ", 2 * (1 - 2 * substr($0, i, 1) + sigma * noise) / sigma ^ 2
        }
        print ""
    }'
}

# Prints one line of 0 and 1 for each 32 bytes of text.
to_payloads() {
    od -An -v -tu1 -w32 | awk '{
        for (i = 1; i <= NF; i++)
            for (bit = 128; bit >= 1; bit /= 2)
                printf "%d", int($i / bit) % 2
        print ""
    }'
}

command_demo() {
    command_build
    start_private_polard
    cd "$SCRATCH" || exit
    printf '\npolard is listening on %s\n' "$SERVER"
    printf '%-31s\n' 'These four lines were encoded,' 'buried in noise that turned one' \
        'bit in ten, sent over TCP as' 'LLRs, and decoded by polard.' |
        to_payloads | "$ROOT/build/bin/polarctl" encode - | add_noise 0.78 >noisy.txt
    show "Four noisy frames. cs (c_s) is the work: the sum of the list sizes tried" \
        decode --server "$SERVER" noisy.txt
    show "Their payloads alone" decode --server "$SERVER" --output packed noisy.txt
    show "Error rate and work against Eb/N0" \
        simulate --server "$SERVER" --ebn0 1.5:0.5:3 --frames 20000
    show "What the daemon has done" stats --server "$SERVER"
    printf '\nThe programs are build/bin/polard and build/bin/polarctl.\n'
}
