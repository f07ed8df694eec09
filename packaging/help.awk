# Reads the help of all commands, then prints a template with its @COMMANDS@ and @OPTIONS@ lines
# filled in. A second file defines print_command(c) and print_options(c), which may use:
#
#   name[c], usage[c], summary[c], count[c]
#   letter[c, i], option[c, i], value[c, i], help[c, i]

BEGIN { HELP_COLUMN = 24 }

/^Usage: / {
    name[++commands] = $3
    usage[commands] = substr($0, length("Usage: ") + 1)
    getline summary[commands]
    next
}

/^  -/ {
    # A long option has its help on the next line.
    is_alone = NF == 2 && length($0) >= HELP_COLUMN
    left = is_alone ? $0 : substr($0, 1, HELP_COLUMN)
    if (is_alone) getline
    i = ++count[commands]
    help[commands, i] = substr($0, HELP_COLUMN + 1)
    split(left, words, " ")
    has_letter = words[1] ~ /,$/
    letter[commands, i] = has_letter ? substr(words[1], 1, 2) : ""
    option[commands, i] = words[1 + has_letter]
    value[commands, i] = words[2 + has_letter]
}

function choices(text) {
    return gsub(/\|/, " ", text) > 0 ? text : ""
}

END {
    while ((getline line < template) > 0) {
        if (line !~ /^@(COMMANDS|OPTIONS)@$/) {
            sub(/@VERSION@/, version, line)
            print line
        }
        for (c = 1; c <= commands; c++) {
            if (line == "@COMMANDS@") print_command(c)
            if (line == "@OPTIONS@") print_options(c)
        }
    }
}
