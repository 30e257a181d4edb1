// Every region of Wasm memory, named once for the kernels and the host. Offsets and sizes are in bytes.
//
// An arena is one memory:   | constants | one slot of scratch for each thread | data |

export const SLOTS_PTR = 1 << 16;
export const SLOT_BYTES = 5 << 17;

// ---- A slot. Its first part belongs to the source of values, the rest to whichever kernel is running.

export const SOURCE = 0;
export const SOURCE_BYTES = 1 << 18;
export const SCRATCH = SOURCE + SOURCE_BYTES;
export const SCRATCH_BYTES = SLOT_BYTES - SCRATCH;

// ---- The data of a shard:   | values, f64 | summary, one f32 for each leaf |

/** A leaf is the 2^LEAF_BITS coalitions that differ only in their lowest agents. */
export const LEAF_BITS = 6;
export const LEAF_BYTES = 8 << LEAF_BITS;
/** A source computes at most 2^BLOCK_BITS values at a time. */
export const BLOCK_BITS = 12;

// ---- The filter: the prices, limits and rules that the scan, the search and the DP work under. Offsets are from the slot.

/** The priced solver holds a coalition in 64 bits. */
export const MASK_BITS = 64;
/**
 * A price table has, for each group of this many agents, the summed price of each of the group's subsets. The scan and the
 * DP take the first group for the agents that vary within a leaf, and the second for those that vary among its neighbours.
 */
export const GROUP_BITS = LEAF_BITS;
export const GROUP_BYTES = 8 << GROUP_BITS;
export const PRICE_TABLE_BYTES = (((MASK_BITS + GROUP_BITS - 1) / GROUP_BITS) | 0) * GROUP_BYTES;
/** An f64 for each size, with room to read a leaf's worth past the largest. */
export const BY_SIZE_BYTES = 80 * 8;

export const FILTER = SCRATCH;
export const FILTER_SIGN = FILTER;
/** The slack that 1 in a summary stands for, a power of two, and its inverse. */
export const FILTER_UNIT = FILTER_SIGN + 8;
export const FILTER_PER_UNIT = FILTER_UNIT + 8;
/** Taken off a leaf's least slack, in units, to cover rounding. */
export const FILTER_ROUNDING = FILTER_PER_UNIT + 8;
/** For 0 to LEAF_BITS of a leaf's own agents: the least change in their price since the summary was made. */
export const FILTER_LEAF_DRIFTS = FILTER_ROUNDING + 8;
/** How many cuts there are in CUTS, an i32. */
export const FILTER_CUT_COUNT = FILTER_LEAF_DRIFTS + 8 * (LEAF_BITS + 1);
/** The mask of the agents that a rule names, then for each agent those it must be with, and must not be with. */
export const FILTER_RULED = FILTER_CUT_COUNT + 8;
export const FILTER_WITH = FILTER_RULED + 16;
export const FILTER_WITHOUT = FILTER_WITH + MASK_BITS * 8;
/** By size: a coalition matters only if its slack is below this. */
export const FILTER_LIMITS = FILTER_WITHOUT + MASK_BITS * 8;
/** By the size of the first coalition of a group of 64 leaves: what a summary takes off a slack for each of a leaf's own agents. */
export const FILTER_SLOPES = FILTER_LIMITS + BY_SIZE_BYTES;
export const FILTER_PRICES = FILTER_SLOPES + BY_SIZE_BYTES;
/** A price table of the change in prices since the summary was made. */
export const FILTER_DRIFT = FILTER_PRICES + PRICE_TABLE_BYTES;
export const FILTER_END = FILTER_DRIFT + PRICE_TABLE_BYTES;
const AFTER_FILTER = FILTER + (1 << 14);

// ---- Cuts. They lie beyond what the scan, the simplex and the search use. The DP has none, and uses their room.

export const MAX_CUTS = 6;
/** A cut is three f64s, and a price table of its weights. */
export const CUT_PRICE = 0;
export const CUT_DIVISOR = 8;
export const CUT_REMAINDER = 16;
export const CUT_WEIGHTS = 32;
export const CUT_BYTES = CUT_WEIGHTS + PRICE_TABLE_BYTES;
export const CUTS = SCRATCH + 320 * 1024;
/** The first group of the price table, with the charges of one leaf added. */
export const CUTS_LEAF_PRICES = CUTS + MAX_CUTS * CUT_BYTES;

// ---- Scan

/** A hit is four f64s: the low and high 32 bits of the mask, the score and the slack. */
export const HIT_LOW = 0;
export const HIT_HIGH = 8;
export const HIT_SCORE = 16;
export const HIT_SLACK = 24;
export const HIT_BYTES = 32;
/** A scan returns once it has this many hits. It may overshoot by a leaf. */
export const MAX_HITS = 256;

/** What a call leaves behind, each an f64: its number of hits, and its least summary. */
export const SCAN_HIT_COUNT = AFTER_FILTER;
export const SCAN_LEAST = SCAN_HIT_COUNT + 8;
/** The mask of a value that is not valid, or 0. */
export const SCAN_INVALID = SCAN_LEAST + 8;
/** The lowest finite score that a survey met. */
export const SCAN_WORST = SCAN_INVALID + 8;
export const SCAN_HITS = SCAN_HIT_COUNT + 64;
/** A block of computed values, and its summary. */
export const SCAN_BLOCK = SCAN_HITS + (MAX_HITS + (1 << LEAF_BITS)) * HIT_BYTES;
/** A scan takes the values of a file 2^FILE_BLOCK_BITS at a time, since each read is a system call. */
export const FILE_BLOCK_BITS = 15;
export const SCAN_BLOCK_SUMMARY = SCAN_BLOCK + (8 << FILE_BLOCK_BITS);
/** A vector for each sixteen values of a group of 64 leaves. */
export const SCAN_FOLDED = SCAN_BLOCK_SUMMARY + (4 << (FILE_BLOCK_BITS - LEAF_BITS));
/** The indices of the leaves that the summary does not rule out, i32 each. The folded values are spent by then. */
export const SCAN_OPEN_LEAVES = SCAN_FOLDED;
/** By the size of a group's first coalition, and then by how many more agents a leaf's first has: the limit on the leaf's summary. */
export const SCAN_LEAF_LIMITS = SCAN_FOLDED + 64 * 64;
export const LEAF_LIMITS_BYTES = 64;

// ---- Records, which are hits that a scan has kept. Their limits are those of the filter.

/** By size, an f64: how many to keep, or the base from which slack is counted. */
export const RECORDS_BY_SIZE = AFTER_FILTER;
/** By size, while records are laid out as candidates: the least slack so far. */
export const RECORDS_LEAST = RECORDS_BY_SIZE + BY_SIZE_BYTES;
/** By size, an i32 for the kernel's own use. */
export const RECORDS_ENDS = RECORDS_LEAST + BY_SIZE_BYTES;
export const RADIX_COUNTS = RECORDS_ENDS + BY_SIZE_BYTES;
/** For each size, f64s: the number of records and their summed slack, the worst score and least slack, the best score and most slack. */
export const SIZE_TALLIES = RADIX_COUNTS + 4 * 256;
export const SIZE_COUNT = 0;
export const SIZE_SLACK = 8;
export const SIZE_WORST = 16;
export const SIZE_LEAST = 24;
export const SIZE_BEST = 32;
export const SIZE_MOST = 40;
export const SIZE_BYTES = 48;

// ---- Simplex. It has a row for each agent, then the size rows, which each limit a sum of weights by size, then the cuts.

/** A column of the pool is a u64 mask and an f64 score. */
export const COLUMN_SCORE = 8;
export const COLUMN_BYTES = 16;

export const MAX_SIZE_ROWS = 3;
/** An f64 for each row, and one more so that they come in pairs. */
export const LP_ROW_BYTES = (MASK_BITS + MAX_SIZE_ROWS + MAX_CUTS + 1) * 8;
export const LP_RIGHT_SIDE = SCRATCH;
/** For each size row, its weight for each size. */
export const LP_WEIGHTS = LP_RIGHT_SIDE + LP_ROW_BYTES;
/** By size, what the size rows charge under the duals. */
export const LP_CHARGES = LP_WEIGHTS + MAX_SIZE_ROWS * LP_ROW_BYTES;
export const LP_DUALS = LP_CHARGES + LP_ROW_BYTES;
/** For each basic column: its level, mask, score, and kind (an i32 in 8 bytes). */
export const LP_LEVELS = LP_DUALS + LP_ROW_BYTES;
export const LP_MASKS = LP_LEVELS + LP_ROW_BYTES;
export const LP_SCORES = LP_MASKS + LP_ROW_BYTES;
export const LP_KINDS = LP_SCORES + LP_ROW_BYTES;
/** The entering column in terms of the basis. */
export const LP_DIRECTION = LP_KINDS + LP_ROW_BYTES;
/** The basis as it was before it is inverted afresh: masks, scores and kinds. */
export const LP_SAVED = LP_DIRECTION + LP_ROW_BYTES;
export const LP_PRICES = LP_SAVED + 3 * LP_ROW_BYTES;
/** The inverse of the basis, column by column. */
export const LP_INVERSE = LP_PRICES + PRICE_TABLE_BYTES;

/** The kinds of column: a coalition, or what is left over in one row, which then stands in place of the mask. */
export const COALITION_COLUMN = 0;
export const UNIT_COLUMN = 1;

// ---- Search

/** A candidate starts with two f64s: its slack per member, and its slack above the least of its size, per member. */
export const CANDIDATE_DENSITIES = 0;
export const CANDIDATE_MASK = 16;
export const CANDIDATE_SLACK = 24;
export const CANDIDATE_SCORE = 32;
/** Byte offsets into the knapsack table, each an i32: of the candidate's level, and from a row to the row after taking it. */
export const CANDIDATE_LEVEL = 40;
export const CANDIDATE_STEP = 44;
export const CANDIDATE_BYTES = 48;

/** A memo entry: the agents left, the score so far with its rounding error, and the row of the knapsack table. */
export const MEMO_SCORE = 8;
export const MEMO_ERROR = 16;
export const MEMO_ROW = 24;
export const MEMO_BYTES = 32;

/** The part that each frame took: its mask (u64), and its index among the candidates (i32; -1 if it is not listed). */
export const PATH_CHOICE = 8;
export const PATH_BYTES = 16;
export const SEARCH_PATH = AFTER_FILTER;
/** While a frame is opened: for each agent, its number of candidates. */
export const SEARCH_COUNTS = SEARCH_PATH + (MASK_BITS + 2) * PATH_BYTES;
export const SEARCH_FRAMES = SEARCH_COUNTS + MASK_BITS * 4;

export const FRAME_REST = 0;
export const FRAME_SPENT = 8;
export const FRAME_SCORE = 16;
export const FRAME_PIVOT = 24;
export const FRAME_COMBINATION = 32;
export const FRAME_STAGE = 40;
export const FRAME_LIST = 44;
export const FRAME_END = 48;
export const FRAME_AT = 52;
export const FRAME_LEVEL = 56;
export const FRAME_ROW = 60;
export const FRAME_FANOUT = 64;
export const FRAME_SIZE = 68;
export const FRAME_COMPLETE = 72;
/** What FRAME_SCORE lacks of the exact sum, or NaN if a double cannot hold that. */
export const FRAME_ERROR = 80;
/** For each agent, the least of each of the two densities among its candidates. */
export const FRAME_DENSITIES = 96;
export const FRAME_BYTES = FRAME_DENSITIES + MASK_BITS * 16;

/** Why the search returned. */
export const SEARCH_PAUSED = 0;
export const SEARCH_FOUND = 1;
export const SEARCH_DONE = 2;
export const SEARCH_OUT_OF_ROOM = 3;
/** It would have to enumerate the splits of too many agents. */
export const SEARCH_SHORT = 4;

// ---- DP. The two SIMD lanes work on two pairs of blocks at once.

export const DP_BITS = 12;
export const DP_BLOCK_BYTES = 8 << DP_BITS;
/** Where the host copies two blocks of values, and two blocks of best scores. */
export const DP_VALUES_IN = AFTER_FILTER;
export const DP_BESTS_IN = DP_VALUES_IN + 2 * DP_BLOCK_BYTES;
/** The same, interleaved, and the running maximum. The gaps keep equal indices out of one cache set. */
export const DP_SCORES = DP_BESTS_IN + 2 * DP_BLOCK_BYTES;
export const DP_BESTS = DP_SCORES + 2 * DP_BLOCK_BYTES + 1024;
export const DP_OUT = DP_BESTS + 2 * DP_BLOCK_BYTES + 1024 + 128;
/** For each group of eight scores, a byte that says whether any survives. */
export const DP_ALIVE = DP_OUT + 2 * DP_BLOCK_BYTES;

// ---- AIPA's input scan, from the start of SCRATCH:   | tallies | a copy of the complements, where they lie in another shard |

/** One call scans at most 2^SURVEY_BITS coalitions, and their complements. */
export const SURVEY_BITS = 14;
/** Tally i is for the coalitions with i members among agents 1 to SURVEY_BITS - 1. Lane 1 has agent 0 too. */
export const TALLIES = 0;
export const TALLY_BYTES = 128;
export const TALLY_MOST = 0;
export const TALLY_LEAST = 16;
export const TALLY_SUM = 32;
/** The same three again, for the complements. */
export const TALLY_MIRROR = 48;
/** The best sum of a coalition and its complement, and where in the block the coalition of lane 0 is. */
export const TALLY_PAIR = 96;
export const TALLY_PAIR_AT = 112;
export const SURVEY_COPY = TALLIES + SURVEY_BITS * TALLY_BYTES;

// ---- Cyclation, from the start of SCRATCH:   | state, with a level for each coalition | where each list starts | the lists |

export const CYCLE_NODES = 0;
export const CYCLE_LEVEL_PTR = 8;
export const CYCLE_LAST_PTR = 12;
export const CYCLE_PART = 16;
export const CYCLE_LEVELS = 32;
export const CYCLE_LEVEL_BYTES = 160;
export const CYCLE_STATE_BYTES = CYCLE_LEVELS + 30 * CYCLE_LEVEL_BYTES;

/** Every subset of every set of the lowest CYCLE_LOW_BITS agents is listed, by size. */
export const CYCLE_LOW_BITS = 10;
export const CYCLE_STARTS = CYCLE_STATE_BYTES;
export const CYCLE_STARTS_ROW = 4 * (CYCLE_LOW_BITS + 2);
export const CYCLE_LISTS = CYCLE_STARTS + (CYCLE_STARTS_ROW << CYCLE_LOW_BITS);

/** f64: the best score of this size, the most that later coalitions can add, and what earlier ones do add. */
export const LEVEL_MOST = 0;
export const LEVEL_TAIL = 8;
export const LEVEL_SUM = 16;
export const LEVEL_SIZE = 24;
/** How many agents this coalition and the later ones of its size take. */
export const LEVEL_GROUP = 28;
/** The agents in no earlier coalition, and those of them that may join the leader. */
export const LEVEL_FREE = 32;
export const LEVEL_POOL = 36;
export const LEVEL_LEADER = 40;
/** The members from the pool that are not low agents. At a level of one or two agents, the leader's untried partners. */
export const LEVEL_HIGH = 44;
/** The list of low members that go with them, and the place reached in it. */
export const LEVEL_BEGIN = 48;
export const LEVEL_END = 52;
export const LEVEL_CURSOR = 56;
/** The coalition that is in place. */
export const LEVEL_MASK = 60;
/** Nonzero where only one part of the candidates is taken. */
export const LEVEL_SIEVE = 64;
/** The first 0, 1, 2, ... high agents of the pool. */
export const LEVEL_FIRST = 68;

/** How a call to `cyclate` ends. */
export const CYCLE_DONE = 0;
export const CYCLE_PAUSED = 1;
export const CYCLE_FOUND = 2;

/** Sums of 30 terms round by less than this part of their magnitudes, so bounds are widened by it. */
export const CYCLE_ROUNDING = 1e-14;

// ---- A random game, from the start of SOURCE

/** What is drawn for each coalition, before it is scaled by the coalition's size. */
export const DRAW_UNIFORM = 0;
export const DRAW_NORMAL = 1;
export const DRAW_EXPONENTIAL = 2;
export const DRAW_BETA = 3;
export const DRAW_GAMMA = 4;
export const DRAW_AGENT_UNIFORM = 5;
export const DRAW_AGENT_NORMAL = 6;

/** Values are drawn 2^RANDOM_MIN_BITS or more at a time. */
export const RANDOM_MIN_BITS = 2;
export const ZIGGURAT_LAYERS = 1024;

/** The draw and whether there is a bonus, i32 each; then the keys of two streams, u64 each. */
export const RANDOM_DRAW = 0;
export const RANDOM_BONUS = 4;
export const RANDOM_KEY = 8;
export const RANDOM_SECOND_KEY = 16;
/** For each size, f64: a value is offset + scale * draw. */
export const RANDOM_OFFSETS = 64;
export const RANDOM_SCALES = RANDOM_OFFSETS + 512;
/** The mean of each agent, f64, and their sums over the coalitions of the first leaf. */
export const RANDOM_MEANS = RANDOM_SCALES + 512;
export const RANDOM_LEAF_MEANS = RANDOM_MEANS + 512;
/** For agent-uniform: each agent's power, i16; the powers of a leaf's higher members; those of the lower, by lane. */
export const RANDOM_POWERS = RANDOM_LEAF_MEANS + 512;
export const RANDOM_HIGH_POWERS = RANDOM_POWERS + 128;
export const RANDOM_LOW_POWERS = RANDOM_HIGH_POWERS + 128;
/** The right edge and the floor of each layer of the ziggurat, and of one more, f64. */
export const ZIGGURAT_EDGES = RANDOM_LOW_POWERS + 768;
export const ZIGGURAT_FLOORS = ZIGGURAT_EDGES + 8 * ZIGGURAT_LAYERS + 64;
/** The fewest values that can be drawn, for a caller who wants one. */
export const RANDOM_FEW = ZIGGURAT_FLOORS + 8 * ZIGGURAT_LAYERS + 64;
/** A block of draws from the second stream. */
export const RANDOM_SECOND = RANDOM_FEW + 64;

// ---- A graph game, from the start of SOURCE: for each limb of its weights, these regions

export const MAX_GRAPH_LIMBS = 4;
export const GRAPH_LIMB_BYTES = SOURCE_BYTES / MAX_GRAPH_LIMBS;
/** Row i holds the weights between agent i and agents 0 to i, f64. */
export const GRAPH_ROW_BYTES = 512;
export const GRAPH_WEIGHTS = 0;
/** For each agent that varies within a block, its weight to the members that the whole block shares. */
export const GRAPH_LINKS = GRAPH_WEIGHTS + 40 * GRAPH_ROW_BYTES;
/** Sums of links: for each coalition of a leaf, and for each leaf of a block. */
export const GRAPH_COLUMN_SUMS = GRAPH_LINKS + 512;
export const GRAPH_LEAF_SUMS = GRAPH_COLUMN_SUMS + 512;
/** The weight inside each coalition of the first block. */
export const GRAPH_INSIDE = GRAPH_LEAF_SUMS + 512;

// ---- The Shapley value, from the start of SCRATCH

/** Values are summed 2^SHAPLEY_BITS at a time. It is odd: one bit picks a lane, and each fold takes two more. */
export const SHAPLEY_BITS = 11;
/** The weight of each size, f64. */
export const SHAPLEY_WEIGHTS = 0;
/** For each bit, the weighted sum of the values whose index has it, f64. */
export const SHAPLEY_SUMS = SHAPLEY_WEIGHTS + 512;
/** A leaf of a computed game, to pick values from. */
export const SHAPLEY_LEAF = SHAPLEY_SUMS + 128;
/** Values that do not already lie side by side. */
export const SHAPLEY_VALUES = SHAPLEY_LEAF + 512;
export const SHAPLEY_FOLDED = SHAPLEY_VALUES + (8 << SHAPLEY_BITS);
