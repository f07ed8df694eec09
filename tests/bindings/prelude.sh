# For the scripts beside this one. It leaves them in an empty folder outside the checkout.
set -eE -u -o pipefail
ROOT=$PWD
export SAMPLES=$ROOT/samples PYTHONDONTWRITEBYTECODE=1
unset MAKELEVEL MAKEFLAGS
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "Failed in line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"

# run_examples README LANGUAGE COMMAND...
run_examples() {
    awk -v language="$2" '/^```/ { file = $0 == "```" language ? "example-" ++n "." language : ""
        next } file { print >file }' "$1"
    for example in example-*; do "${@:3}" "$example" >/dev/null; done
    echo "$(ls example-* | wc -l) examples ran."
}

needs_git() {
    [ -e "$ROOT/.git" ] || { echo 'SKIPPED a git URL: this is not a git repository' && exit; }
}
