/* stb_image's GIF decoder, as a peer. */
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_GIF
#include "support/stb_header.h"
