function print_command(c) {
    print "        " name[c]
}

function print_options(c,    i, words) {
    for (i = 1; i <= count[c]; i++) {
        words = words " " option[c, i] (letter[c, i] != "" ? " " letter[c, i] : "")
        if (choices(value[c, i]) != "") {
            print "    '" name[c] " " option[c, i] "'*) words='" choices(value[c, i]) "' ;;"
        }
    }
    print "    '" name[c] " '*' -'*) words='" substr(words, 2) "' ;;"
}
