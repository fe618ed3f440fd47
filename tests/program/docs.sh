#!/usr/bin/env bash
# Runs the `allot` commands in the sh blocks of the README and of each page of the manual, a page at
# a time, in a folder that holds only the examples.
set -euo pipefail
program=$1 checkout=$2
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
mkdir "$work/bin"
ln -s "$program" "$work/bin/allot"
export PATH=$work/bin:$PATH
# Fontconfig, which Cairo uses for text, never frees its settings.
echo leak:libfontconfig >"$work/leaks"
export LSAN_OPTIONS=suppressions=$work/leaks

count=0
for page in "$checkout"/README.md "$checkout"/docs/*.md; do
    mkdir "$work/$(basename "$page")" && cd "$work/$(basename "$page")"
    cp -r "$checkout/examples" .
    # The editor runs until it is stopped, and has tests of its own.
    # shellcheck disable=SC2016 # The backquotes are Markdown's.
    while IFS= read -r command; do
        # A plan's full search takes seconds, and has tests of its own.
        [[ $command != 'allot plan '* || $command == *--effort* ]] || command+=' --effort 0.05'
        bash -c "$command" >../printed 2>&1 </dev/null ||
            { echo "$page: $command" && cat ../printed && exit 1; }
        count=$((count + 1))
    done < <(sed -n '/^```sh$/,/^```$/p' "$page" | sed -e ':a' -e '/\\$/{N;s/\\\n//;ba' -e '}' | grep '^allot ' | grep -v '^allot edit')

    while IFS= read -r link; do
        [[ -e $(dirname "$page")/$link ]] || { echo "$page links to $link, which is not there" && exit 1; }
    done < <(grep -o '\]([^)#:]*[)#]' "$page" | sed 's/^](//; s/.$//')
done
echo "$count commands ran"
((count >= 20))
