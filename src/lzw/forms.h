/* From the caller's options to the rules of a form, and the header of a .Z file. */
#ifndef LZG_LZW_FORMS_H
#define LZG_LZW_FORMS_H

#include "lzgif/lzw.h"
#include "lzw/codes.h"

enum { UNIX_HEADER_SIZE = 3 };

/* Copies and checks the options. */
bool lzg_resolve_form(lzgif_lzw_options *options, lzg_code_rules *rules,
                      const lzgif_lzw_options *given);

void lzg_write_unix_header(const lzg_code_rules *rules, uint8_t header[UNIX_HEADER_SIZE]);
lzgif_status lzg_read_unix_header(const uint8_t header[UNIX_HEADER_SIZE], lzg_code_rules *rules);

#endif
