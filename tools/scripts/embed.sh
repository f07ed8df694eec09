#!/bin/sh
# Prints C that holds each file as a string, named after it: page.css is EMBEDDED_page_css.
set -eu

for file in "$@"; do
    name=EMBEDDED_$(basename "$file" | tr . _)
    echo "extern const char $name[];"
    echo "const char $name[] = {"
    # Each system's od has its own spacing, so only the fields count.
    od -An -v -to1 "$file" |
        awk '{ for (i = 1; i <= NF; i++) printf "\047\\%s\047,", $i; print "" }'
    echo "0};"
done
