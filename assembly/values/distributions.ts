// The standard distributions. A coalition's value comes from the word at its mask in the game's stream, so it depends on
// nothing else. A block goes through a few passes while it is in the cache: words, then draws, then values.
// Only operations that IEEE 754 defines exactly are used, so every machine gets the same bits.
// Loops test at their end, because only then does V8 build their vector constants once.
import {
  DRAW_AGENT_NORMAL, DRAW_AGENT_UNIFORM, DRAW_BETA, DRAW_EXPONENTIAL, DRAW_GAMMA, DRAW_NORMAL, DRAW_UNIFORM,
  RANDOM_BONUS, RANDOM_DRAW, RANDOM_FEW, RANDOM_KEY, RANDOM_LEAF_MEANS, RANDOM_MEANS, RANDOM_MIN_BITS, RANDOM_OFFSETS,
  RANDOM_SCALES, RANDOM_SECOND, RANDOM_SECOND_KEY,
} from "../layout";
import { addPowers, drawMemberUniforms, prepareNormalPowers, prepareUniformPowers } from "./powers";
import { drawWords, nextWord, uniforms } from "./splitmix";
import { drawZiggurat, prepareZiggurat } from "./ziggurat";

const BONUS_CHANCE = 0.2;
const BONUS_LIMIT = 50.0;

/** Call it once the offsets and scales are written. */
export function prepareRandom(sourcePtr: usize, seed: f64, distribution: i32, agents: i32, draw: i32, bonus: bool): void {
  const key = nextWord(nextWord(<u64><i64>seed) ^ <u64>((distribution << 8) | agents));
  const secondKey = nextWord(~key);
  store<i32>(sourcePtr, draw, RANDOM_DRAW);
  store<i32>(sourcePtr, bonus, RANDOM_BONUS);
  store<u64>(sourcePtr, key, RANDOM_KEY);
  store<u64>(sourcePtr, secondKey, RANDOM_SECOND_KEY);

  const normal = draw == DRAW_NORMAL || draw == DRAW_AGENT_NORMAL;
  if (normal || draw == DRAW_EXPONENTIAL || draw == DRAW_GAMMA) prepareZiggurat(sourcePtr, normal);
  drawWords(sourcePtr + RANDOM_MEANS, sourcePtr + RANDOM_LEAF_MEANS, secondKey, 0);
  if (draw == DRAW_AGENT_UNIFORM) prepareUniformPowers(sourcePtr);
  if (draw == DRAW_AGENT_NORMAL) {
    drawZiggurat(sourcePtr, sourcePtr + RANDOM_MEANS, sourcePtr + RANDOM_LEAF_MEANS, true);
    prepareNormalPowers(sourcePtr);
  }
}

function horner(sum: v128, square: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(coefficient));
}

/** Beta(1/2, 1/2) is sin^2(u pi/2). It is taken from the nearer end, where the series is short and the tail is exact. */
function betas(u: v128): v128 {
  const one = f64x2.splat(1);
  const rest = f64x2.sub(one, u);
  const angle = f64x2.mul(f64x2.pmin(u, rest), f64x2.splat(Math.PI / 2));
  const square = f64x2.mul(angle, angle);
  let sum = horner(f64x2.splat(-1.0 / 1307674368000.0), square, 1.0 / 6227020800.0);
  sum = horner(horner(horner(sum, square, -1.0 / 39916800), square, 1.0 / 362880), square, -1.0 / 5040);
  sum = horner(horner(horner(sum, square, 1.0 / 120), square, -1.0 / 6), square, 1);
  const near = f64x2.mul(f64x2.mul(sum, sum), square);
  return f64x2.abs(f64x2.sub(v128.and(f64x2.lt(rest, u), one), near));
}

function drawBetas(ptr: usize, end: usize): void {
  do v128.store(ptr, inline.always(betas(uniforms(v128.load(ptr)))));
  while ((ptr += 16) != end);
}

/** Gamma(2, 1) is the sum of two exponentials. */
function addMagnitudes(ptr: usize, end: usize, otherPtr: usize): void {
  for (; ptr != end; ptr += 16, otherPtr += 16) v128.store(ptr, f64x2.add(f64x2.abs(v128.load(ptr)), f64x2.abs(v128.load(otherPtr))));
}

/** A uniform draw that is below the chance is uniform below it, so one word decides both whether and how much. */
function addBonuses(ptr: usize, end: usize, wordsPtr: usize): void {
  do {
    const u = uniforms(v128.load(wordsPtr));
    const bonus = v128.and(f64x2.mul(u, f64x2.splat(BONUS_LIMIT / BONUS_CHANCE)), f64x2.lt(u, f64x2.splat(BONUS_CHANCE)));
    v128.store(ptr, f64x2.add(v128.load(ptr), bonus));
    wordsPtr += 16;
  } while ((ptr += 16) != end);
}

/** Two neighbouring masks have neighbouring sizes, so one load gets both their scales. */
function scalePair(ptr: usize, sizePtr: usize, draw: i32): void {
  let draws = v128.load(ptr);
  if (draw == DRAW_UNIFORM) draws = uniforms(draws);
  if (draw == DRAW_EXPONENTIAL) draws = f64x2.abs(draws);
  let values = f64x2.mul(draws, v128.load(sizePtr, RANDOM_SCALES));
  if (draw == DRAW_UNIFORM || draw == DRAW_NORMAL) values = f64x2.add(values, v128.load(sizePtr, RANDOM_OFFSETS));
  v128.store(ptr, draw == DRAW_NORMAL ? f64x2.pmax(values, f64x2.splat(0)) : values);
}

/** value = offset[size] + scale[size] * draw. Inlined with a constant `draw`, it keeps only the steps that one needs. */
function scaleBySize(sourcePtr: usize, ptr: usize, end: usize, mask: u64, draw: i32): void {
  do {
    const sizePtr = sourcePtr + (<usize>popcnt(mask) << 3);
    inline.always(scalePair(ptr, sizePtr, draw));
    inline.always(scalePair(ptr + 16, sizePtr + 8, draw));
    mask += 4;
  } while ((ptr += 32) != end);
}

/** Writes the values of `count` masks: a power of two from 4 to one block, of which `first` is a multiple. */
export function fillRandom(sourcePtr: usize, ptr: usize, first: f64, count: i32): void {
  const mask = <u64><i64>first;
  const draw = load<i32>(sourcePtr, RANDOM_DRAW);
  const bonus = load<bool>(sourcePtr, RANDOM_BONUS);
  const end = ptr + (<usize>count << 3);
  const secondPtr = sourcePtr + RANDOM_SECOND;
  const secondEnd = secondPtr + (end - ptr);
  if (bonus || draw == DRAW_GAMMA) drawWords(secondPtr, secondEnd, load<u64>(sourcePtr, RANDOM_SECOND_KEY), mask);
  if (draw == DRAW_GAMMA) drawZiggurat(sourcePtr, secondPtr, secondEnd, false);
  drawWords(ptr, end, load<u64>(sourcePtr, RANDOM_KEY), mask);

  if (draw == DRAW_UNIFORM) {
    inline.always(scaleBySize(sourcePtr, ptr, end, mask, DRAW_UNIFORM));
  } else if (draw == DRAW_NORMAL) {
    drawZiggurat(sourcePtr, ptr, end, true);
    inline.always(scaleBySize(sourcePtr, ptr, end, mask, DRAW_NORMAL));
  } else if (draw == DRAW_AGENT_NORMAL) {
    drawZiggurat(sourcePtr, ptr, end, true);
    inline.always(scaleBySize(sourcePtr, ptr, end, mask, DRAW_AGENT_NORMAL));
    addPowers(sourcePtr, ptr, end, mask);
  } else if (draw == DRAW_AGENT_UNIFORM) {
    drawMemberUniforms(sourcePtr, ptr, end, mask);
    addPowers(sourcePtr, ptr, end, mask);
  } else {
    if (draw == DRAW_BETA) drawBetas(ptr, end);
    else drawZiggurat(sourcePtr, ptr, end, false);
    if (draw == DRAW_GAMMA) addMagnitudes(ptr, end, secondPtr);
    inline.always(scaleBySize(sourcePtr, ptr, end, mask, DRAW_EXPONENTIAL));
  }
  if (bonus) addBonuses(ptr, end, secondPtr);
  if (mask == 0) store<f64>(ptr, 0);
}

export function randomValue(sourcePtr: usize, mask: f64): f64 {
  const within = <i32>(<i64>mask & ((1 << RANDOM_MIN_BITS) - 1));
  fillRandom(sourcePtr, sourcePtr + RANDOM_FEW, mask - within, 1 << RANDOM_MIN_BITS);
  return load<f64>(sourcePtr + 8 * within, RANDOM_FEW);
}
