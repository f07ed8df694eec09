/* One palette for a whole source, from a look at all its pictures. */
#ifndef LZG_ENCODE_LOSSY_SURVEY_H
#define LZG_ENCODE_LOSSY_SURVEY_H

#include "encode/lossy/lossy.h"

typedef struct lzg_survey lzg_survey;

/* `blank` is a transparent picture of the source's size, which outlives the survey, as the space
 * does. Null if out of memory. */
lzg_survey *lzg_survey_create(const lzg_picture *blank, const lzg_color_space *space,
                              uint32_t max_colors);

void lzg_survey_picture(lzg_survey *survey, const lzg_picture *picture);

/* Fills the palette. If it has colours already, it keeps some of those. */
void lzg_survey_conclude(lzg_survey *survey, const lzg_lossy_settings *settings,
                         lzg_color_set *palette);

/* `survey` may be null. */
void lzg_survey_destroy(lzg_survey *survey);

#endif
