#include "family/notation.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"

token_text describe_token(const method *owner, const token *shown) {
    token_text made;
    char next[sizeof "\\x00"] = "";
    if (shown->has_next && shown->next == ' ') {
        snprintf(next, sizeof next, VISIBLE_SPACE);
    } else if (shown->has_next) {
        snprintf(next, sizeof next, isgraph(shown->next) ? "%c" : "\\x%02x", shown->next);
    }
    if (owner->numbers == 2) {
        snprintf(made.text, sizeof made.text, "(%" PRIu32 ",%" PRIu32 ",%s)", shown->reference,
                 shown->length, next);
    } else if (owner->numbers == 1) {
        snprintf(made.text, sizeof made.text, "(%" PRIu32 ",%s)", shown->reference, next);
    } else {
        snprintf(made.text, sizeof made.text, "%" PRIu32, shown->reference);
    }
    return made;
}

static bool take(const char **text, const char *word) {
    const bool is_there = strncmp(*text, word, strlen(word)) == 0;
    *text += is_there ? strlen(word) : 0;
    return is_there;
}

static void skip_any(const char **text, const char *characters) {
    do {
        *text += strspn(*text, characters);
    } while (take(text, NO_BREAK_SPACE));
}

static bool take_number(const char **text, uint32_t *number) {
    char *end = NULL;
    skip_any(text, " ");
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    const uintmax_t value = strtoumax(*text, &end, 10);
    *number = value & UINT32_MAX;
    *text = end + strspn(end, " ");
    return value <= UINT32_MAX;
}

/* After the last comma, up to the closing bracket. A space there alone is the byte. */
static bool take_next(const char **text, token *typed) {
    *text += (*text)[0] == ' ' && ((*text)[1] != ')' || (*text)[2] == ')');
    const uint8_t *at = (const uint8_t *)*text;
    typed->has_next = at[0] != '\0' && (at[0] != ')' || at[1] == ')');
    if (take(text, VISIBLE_SPACE)) {
        typed->next = ' ';
    } else if (at[0] == '\\' && at[1] == 'x' && isxdigit(at[2]) && isxdigit(at[3])) {
        typed->next = strtoul((const char[]){(*text)[2], (*text)[3], '\0'}, NULL, 16) & UINT8_MAX;
        *text += strlen("\\x00");
    } else if ((at[0] == '\'' || at[0] == '"') && at[1] != '\0' && at[2] == at[0]) {
        typed->next = at[1];
        *text += strlen("'c'");
    } else if (typed->has_next) {
        typed->next = at[0];
        ++*text;
    }
    return take(text, ")");
}

static bool take_token(const method *owner, const char **text, token *typed) {
    if (owner->numbers == 0) {
        return take_number(text, &typed->reference);
    }
    return take(text, "(") && take_number(text, &typed->reference) &&
           (owner->numbers == 1 || (take(text, ",") && take_number(text, &typed->length))) &&
           (take(text, ")") || (take(text, ",") && take_next(text, typed))) &&
           (typed->has_next || typed->reference > 0);
}

bool parse_tokens(const method *owner, const char *text, uint32_t width, byte_list *tokens) {
    static const char BETWEEN[] = " \t\r\n,;[]";
    for (skip_any(&text, BETWEEN); *text != '\0'; skip_any(&text, BETWEEN)) {
        const char *start = text;
        token typed = {.width = width, .bit = (uint64_t)token_count(tokens) * width};
        if (!take_token(owner, &text, &typed)) {
            return FAIL(
                NULL,
                "--decode takes %s tokens such as %s, with a byte as itself or \\xNN, not '%.24s'",
                owner->name, owner->example, start);
        }
        keep_token(tokens, &typed);
    }
    return true;
}
