#!/bin/sh
# describe.sh FORM PROGRAM...: prints the man page or a shell's completions. All are made from the
# program's own help, so they cannot drift from its options. FORM is man, bash or zsh.
set -eu
here=$(dirname "$0")
form=$1
shift

overview=$("$@" --help)
help=$(for name in $(echo "$overview" | awk '/^  / { print $1 }'); do "$@" "$name" --help; done)
version=$("$@" --version | sed -n 1p)
printf '%s\n' "$help" | awk -v version="$version" -v template="$here/$form.in" \
    -f "$here/help.awk" -f "$here/$form.awk"
