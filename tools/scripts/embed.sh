#!/bin/sh
# Prints C that holds each file as a string, named after it: page.css is EMBEDDED_page_css.
set -eu

for file in "$@"; do
    name=EMBEDDED_$(basename "$file" | tr . _)
    echo "extern const char $name[];"
    echo "const char $name[] = {"
    od -An -v -to1 "$file" | sed "s/ \([0-7]*\)/'\\\\\1',/g"
    echo "0};"
done
