function roff(text) {
    gsub(/-/, "\\-", text)
    return text
}

function print_command(c) {
    print ".TP\n.B " roff(usage[c]) "\n" roff(summary[c]) "."
}

function print_options(c,    i, first) {
    print ".SS " name[c]
    for (i = 1; i <= count[c]; i++) {
        first = letter[c, i] != "" ? letter[c, i] ", " : ""
        print ".TP\n\\fB" roff(first option[c, i]) "\\fR \\fI" roff(value[c, i]) "\\fR"
        print "\\&" roff(help[c, i])
    }
}
