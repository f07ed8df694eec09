/* The groups of options that several commands share. */
#ifndef TOOLS_COMMANDS_GROUPS_H
#define TOOLS_COMMANDS_GROUPS_H

#include "cli/command.h"
#include "convert/options.h"

enum { MAX_INPUT_SIDE = 1000000 };

/* Parts of common_options. Every command ends with the last. */
extern const option OUTPUT_GROUP[];
extern const option CSV_GROUP[];
extern const option PICTURE_LIMIT_GROUP[];
extern const option OUTPUT_LIMIT_GROUP[];
extern const option GENERAL_GROUP[];

/* The two parts of edit_options. */
extern const option TIMING_GROUP[];
extern const option SHAPE_GROUP[];

/* Each is for the struct of its name. */
extern const option ENCODING_GROUP[];
extern const option METHOD_GROUP[];

/* Each is for a lone field: two bools, a uint32_t and an optional_count. */
extern const option REFUSE_DAMAGE_GROUP[];
extern const option REFUSE_ODDITY_GROUP[];
extern const option MATRIX_GROUP[];
extern const option FRAME_GROUP[];

/* For a command whose options begin with convert_options. */
#define CONVERT_GROUPS                                                                             \
    {OUTPUT_GROUP, 0}, {ENCODING_GROUP, offsetof(convert_options, encoding)},                      \
        {TIMING_GROUP, offsetof(convert_options, editing)},                                        \
        {SHAPE_GROUP, offsetof(convert_options, editing)}, {                                       \
        REFUSE_DAMAGE_GROUP, offsetof(convert_options, source.refuses_damage)                      \
    }

/* Reports options that contradict each other. */
bool are_consistent(const convert_options *options);

/* For after a GIF has been written. */
void warn_of_output_name(const common_options *options);

/* Reads the files that the options name, and completes the edits, which the caller has to free.
 * False after a report. */
bool prepare_options(convert_options *options);

#endif
