/* All of lzgif. */
#ifndef LZGIF_LZGIF_H
#define LZGIF_LZGIF_H

#include "common.h"
#include "encoder.h"
#include "gif.h"
#include "lzw.h"
#include "optimize.h"
#include "reader.h"
#include "writer.h"

#endif
