/* All of lzgif. */
#ifndef LZGIF_LZGIF_H
#define LZGIF_LZGIF_H

#include "common.h"
#include "convert.h"
#include "edit.h"
#include "encoder.h"
#include "gif.h"
#include "lz77.h"
#include "lz78.h"
#include "lzw.h"
#include "optimize.h"
#include "pixels.h"
#include "reader.h"
#include "resize.h"
#include "small.h"
#include "stream.h"
#include "writer.h"

#endif
