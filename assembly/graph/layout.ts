// The memory of the kernels for graph games. Offsets and sizes are in bytes.
//
// An item is one agent, or several that are merged. A row has four bytes for each item, padded to whole vectors, and a
// matrix is one row for each item. Coalitions travel as a stream of u16: the number of items, then the items.

// ---- The exact search, in whole numbers

/** The positive weights sum to at most this, and so do the negative ones inside any coalition that matters. */
export const MAX_WEIGHT = 1 << 26;
/** At the start, the magnitudes of the prices sum to at most this. No price is ever raised past twice as much. */
export const MAX_PRICES = 1 << 27;
/** The weight between items that may not be in one coalition, and of padding. */
export const CONFLICT = -(1 << 30);
/** The bound by size takes coalitions of at most this many agents. */
export const MAX_BOUNDED_SIZE = 48;

/** A thread's stack:   | one vector of scratch | the best few of the bound by size, f32 | nodes and views | */
export const STACK_TOP = 16;
export const STACK_HEADER = STACK_TOP + 4 * MAX_BOUNDED_SIZE;

/** A node of the search by dolls is   | header | link, a row | charge, a row |   and of the nested one   | header | adds, a row | */
export const NODE_PARENT = 0;
/** The item that was chosen to make this node. */
export const NODE_ITEM = 4;
/** The agents of the chosen items, and their gain. */
export const NODE_SIZE = 8;
export const NODE_GAIN = 12;
/** By dolls: the bytes of a row, as far as it holds free items. */
export const NODE_WIDTH = 16;
export const NODE_VIEW = 20;
/** Nested: the bytes of a row that are free, and the most that the node can gain. */
export const NODE_LEFT = 16;
export const NODE_BOUND = 20;
export const NODE_HEADER = 32;

/** The items that a node may choose from:   | header | prices, a row | sizes, a row | items, a row | matrix | */
export const VIEW_STRIDE = 0;
export const VIEW_MATRIX = 4;
export const VIEW_HEADER = 16;

// ---- Annealing

/** A fragment is items of one coalition that move as one. */
export const FRAGMENT_FIRST = 0;
export const FRAGMENT_END = 4;
export const FRAGMENT_SIZE = 8;
/** Twice the weight among its items, f32. */
export const FRAGMENT_INSIDE = 12;
export const FRAGMENT_COALITION = 16;
/** The fragments of a coalition form a ring. */
export const FRAGMENT_NEXT = 20;
export const FRAGMENT_PREVIOUS = 24;
export const FRAGMENT_BYTES = 32;
/** Each item has a list of this many neighbours, u16, in which the strong ones recur. */
export const NEIGHBOURS = 64;

// ---- Triangles

/** A pair of items, in f64: its level before clipping, the centre of the proximal step, and the length of a step. */
export const PAIR_LEVEL = 0;
export const PAIR_CENTRE = 8;
export const PAIR_STEP = 16;
export const PAIR_WEIGHT = 24;
export const PAIR_BYTES = 32;
/** The row x[left] + x[right] - x[base] <= 1: three pointers to pairs, the inverse of their summed steps, and its dual. */
export const TRIANGLE_LEFT = 0;
export const TRIANGLE_RIGHT = 4;
export const TRIANGLE_BASE = 8;
export const TRIANGLE_RATE = 12;
export const TRIANGLE_DUAL = 16;
export const TRIANGLE_BYTES = 24;
