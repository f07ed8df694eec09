/* Tokens as textbooks write them: (3,1,C), (1,D) or 256. What is printed can be typed back. */
#ifndef TOOLS_FAMILY_NOTATION_H
#define TOOLS_FAMILY_NOTATION_H

#include "family/method.h"

/* It stands for a space, which a table would hide. */
#define VISIBLE_SPACE "\xE2\x90\xA3"

typedef struct token_text {
    char text[32];
} token_text;

token_text describe_token(const method *owner, const token *shown);

/* Bare codes are laid out in a stream of the given width. False after a report. */
bool parse_tokens(const method *owner, const char *text, uint32_t width, byte_list *tokens);

#endif
