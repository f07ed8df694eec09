/* The lossy encoder's fitted constants. They interact, so tuning/fit.py fits them together, as
 * docs/encoder.md describes. It reads each "NAME = value" here, and leaves alone the enums whose
 * comment starts with "Protected".
 *
 * Units: shares and powers are in 256ths, and a weight is a logarithm with 256 to a doubling. A
 * level is one of sRGB's 256. XYB is in the units of color/space.h, about 64 to a level of grey. */
#ifndef LZG_TUNING_FITTED_H
#define LZG_TUNING_FITTED_H

/* The lookahead. */
enum {
    /* What drawing a cell costs, in 16ths of a code. */
    CELL_CODES = 24,
    /* The share of that cost under which a cell is held although its tile is drawn. */
    HELD_CELL_SHARE = 120,
    /* What a frame's headers and its first few colours cost, in codes. */
    FRAME_CODES = 25,
    /* Extra weight of a shift in a cell's mean, which shows as a block, in 16ths. */
    SHIFT_WEIGHT = 32,
    /* The change, as a share of a cell's cost, through which it is as likely to stay as not. */
    STAY_TOLERANCE = 460,
    /* The share of still cells that are left alone for one more frame. */
    SURVIVAL = 238,
    /* How long a cell stays on if it outlasts the frames looked at, in usual frames. */
    STAY_TAIL = 6,
    /* The power of a cell's stay by which its errors weigh more. */
    STAY_POWER = 146,
    /* The roughness at which texture is one doubling, in 16ths of a squared level of luma. */
    TEXTURE_FLOOR = 140,
    /* The share of flat pixels from which a place counts as text or a drawing. */
    SYNTHETIC_FROM = 56,
    /* How fast it then does so, in 16ths of the excess. */
    SYNTHETIC_SLOPE = 44
};

/* The weight of an error. */
enum {
    /* The power of texture by which errors of Y weigh less in a still. */
    MASKING_POWER = 84,
    /* The share of an error in X, and in B, that the search counts. */
    X_GAIN = 138,
    B_GAIN = 132,
    /* The share of a moving pixel's last error that is repeated, in Y and in chroma. More lessens
       flicker, and costs bytes. */
    Y_STEADINESS = 76,
    CHROMA_STEADINESS = 18,
    /* The power of a cell's stay by which that share falls. */
    STEADINESS_DECAY = 90,
    /* The largest error that is repeated, in XYB. */
    STEADINESS_LIMIT = 2100
};

/* Diffusion with a designed palette. */
enum {
    /* The share of an error that goes to the right, in Y and X, and in B. */
    CARRY = 16,
    B_CARRY = 58,
    /* The share of that carry that goes on to the next pixel. */
    CARRY_MEMORY = 148,
    /* The largest carry, in XYB. More draws streaks. */
    CARRY_LIMIT = 340,
    /* The share of an error that goes to the pixel below, and to each of the two beside that. */
    DIFFUSION_BELOW = 48,
    DIFFUSION_DIAGONAL = 28,
    /* The share of the blurred errors of earlier rows that a pixel gets. */
    DIFFUSION_WIDE = 50,
    /* The share of that blur that is kept from row to row. */
    WIDE_MEMORY = 100,
    /* The largest error that goes down, in XYB. A colour that the palette lacks must not bleed. */
    DIFFUSION_LIMIT = 900,
    /* The share of the error from above that is refused for each four doublings of texture. */
    BUSY_DITHER_LOSS = 120
};

/* The palette. */
enum {
    /* What a colour must save, in 16ths of the cost of its bytes. */
    COLOR_PRICE = 48,
    /* The power of a cell's stay by which its pixels count more. */
    PALETTE_STAY_POWER = 73,
    /* The power of texture by which they count less. */
    PALETTE_MASKING_POWER = 70,
    /* What each bin of the histogram adds, in 64ths of a sample. */
    GAMUT_WEIGHT = 15,
    /* The share of the way to the mean of its pixels that refitting moves a colour. */
    REFIT_STEP = 170
};

/* The search. */
enum {
    /* A code's price as a share of lambda, as the dictionary goes from empty to nearly full. */
    FIRST_ENTRY_PRICE = 84,
    LAST_ENTRY_PRICE = 236,
    /* How far a hypothesis may be behind, as a share of a code's price. Under 1, a string ends only
       where it has gone wrong, which makes better entries than to end it at any chance. */
    BEAM_MARGIN = 224,
    /* The same share for the widest beam, once no entries are at stake. */
    FULL_BEAM_MARGIN = 330,
    /* The share of a code's price that a beam of one counts. More is smaller, and noisier than its
       score admits. */
    GREEDY_PRICE = 130,
    /* The fewest codes left in a strip that repay a clear. */
    CODES_WORTH_CLEARING = 829,
    /* The share of its cycle's average cost above which a full dictionary is cleared. */
    CLEAR_TOLERANCE = 195
};

/* Protected, since the score would trade them away: they guard small changes, flat colour, rare
 * colours and gradients. */
enum {
    /* A change in one channel of one pixel that is never taken for noise, in levels. */
    PLAIN_CHANGE = 40,
    /* The shortest run of unchanged pixels that is kept, and of flat ones that is drawn exactly, in
       pixels. Shorter runs are chance, and fixing them would break up strings. */
    SETTLED_RUN = 12,
    SOLID_RUN = 5,
    /* The lambda from which a flat run has to be ever longer, in 1024s. */
    SOLID_LAMBDA = 11,
    /* The least that a flat colour must weigh to be pinned, in 65536ths of all changes. */
    PIN_SHARE = 40,
    /* The distance from the palette at which a colour is an outlier, in 16ths of CIELAB's unit. */
    OUTLIER_DISTANCE = 80,
    /* How many times over an outlier's squared error past that distance counts. */
    OUTLIER_PENALTY = 4,
    /* The texture at which a cell stops being smooth, as a weight. */
    SMOOTH_TEXTURE = 280,
    /* Extra weight of a smooth cell: of its chroma in the search, and of its pixels in a palette.
     */
    SMOOTH_CHROMA_WEIGHT = 110,
    SMOOTH_PALETTE_WEIGHT = 190,
    /* The share that a smooth cell adds to the carry, and that it refuses from above. */
    SMOOTH_CARRY = 70,
    SMOOTH_DITHER_LOSS = 60
};

#endif
