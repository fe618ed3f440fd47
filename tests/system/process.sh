#!/usr/bin/env bash
# What only another process can show: its words, its streams, its locks, and Ctrl+C.
# The arguments are the command that starts process.c.
set -euo pipefail
set -m # Or else a job would ignore SIGINT.
export LC_ALL=C.UTF-8
program=("$@")
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill -KILL 2>/dev/null || true; rm -r "$work"' EXIT
cd "$work"

expect() { [[ $1 == "$2" ]] || { echo "Expected \"$1\", and got \"$2\"." >&2 && exit 1; }; }
hear() { read -r -t 60 line <&3 && expect "$1" "$line"; }
start() {
    "${program[@]}" "$1" "Łódź.lock" </dev/null >said &
    exec 3<said
    hear ready
}
lock() { "${program[@]}" try "Łódź.lock" </dev/null; }
# It has ended once its output has.
ends() { expect "" "$(timeout 30 cat <&3 || echo "It still runs.")"; }

word="Łódź 東京 🏠 \"a b\" *.gpkg C:\\in\\"
printf 'a\r\nb\n\032\0\377' >bytes
"${program[@]}" echo "$word" <bytes >echoed 2>errors
cmp echoed <(printf '%s\nno terminal\n' "$word" && cat bytes)

mkfifo said
# One Ctrl+C lets it finish, and it then does not end as a success.
start hold
expect locked "$(lock)"
kill -INT $!
hear stopped
if wait $!; then expect failure success; fi

# A second ends it at once, which frees its lock.
start stubborn
kill -INT $!
hear stopped
expect locked "$(lock)"
kill -INT $!
ends
wait $! || true
expect free "$(lock)"
