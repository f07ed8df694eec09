function quoted(text) {
    gsub(/'/, "'\"'\"'", text)
    return "'" text "'"
}

function action(text) {
    return text == "FILE" ? "_files" : choices(text) != "" ? "(" choices(text) ")" : " "
}

function print_spec(c, i, word) {
    print "        " quoted(word "[" help[c, i] "]" \
        (value[c, i] != "" ? ":" value[c, i] ":" action(value[c, i]) : "")) " \\"
}

function print_command(c) {
    print "    " quoted(name[c] ":" summary[c])
}

function print_options(c,    i) {
    print name[c] ")\n    _arguments -S \\"
    for (i = 1; i <= count[c]; i++) {
        print_spec(c, i, option[c, i] (value[c, i] != "" ? "=" : ""))
        if (letter[c, i] != "") print_spec(c, i, letter[c, i])
    }
    print "        '*:input:_files'\n    ;;"
}
