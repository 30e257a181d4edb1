// The ziggurat method (Marsaglia and Tsang 2000) for the standard normal and exponential. Layers of equal area cover the
// density. A word picks a layer with its low bits and a point in it with its high bits, and nearly always the point lies
// left of the edge of the layer above, and so under the curve.
import { ZIGGURAT_EDGES, ZIGGURAT_FLOORS, ZIGGURAT_LAYERS } from "../layout";
import { nextWord, uniform } from "./splitmix";

// Where the tail starts, the density there (scaled to peak at 1), and the area that makes 1024 layers end at the peak.
const NORMAL_TAIL = 4.038849846109505;
const NORMAL_FLOOR = 0.0002869639270833269;
const NORMAL_AREA = 0.0012263246463530858;
const EXPONENTIAL_TAIL = 9.256164544265545;
const EXPONENTIAL_FLOOR = 9.552098997960996e-5;
const EXPONENTIAL_AREA = 0.00097967899066202;

/** 2^-63 */
const PER_WORD = 1.0842021724855044e-19;

/** The natural logarithm, as 2 atanh((m - 1) / (m + 1)) for the mantissa m nearest 1. The library's takes 4 kB of tables. */
function ln(x: f64): f64 {
  const exponent = (reinterpret<i64>(x * Math.SQRT2) >> 52) - 1023;
  const mantissa = reinterpret<f64>(reinterpret<i64>(x) - (exponent << 52));
  const ratio = (mantissa - 1) / (mantissa + 1);
  let sum: f64 = 0;
  for (let power: f64 = 21; power > 0; power -= 2) sum = sum * (ratio * ratio) + 2 / power;
  return <f64>exponent * Math.LN2 + sum * ratio;
}

/** The point at which the density has this height. */
function pointAt(height: f64, normal: bool): f64 {
  const depth = -ln(height);
  return normal ? sqrt(2 * depth) : depth;
}

export function prepareZiggurat(sourcePtr: usize, normal: bool): void {
  const area = normal ? NORMAL_AREA : EXPONENTIAL_AREA;
  let height = normal ? NORMAL_FLOOR : EXPONENTIAL_FLOOR;
  // The lowest layer is wider than the start of the tail by the tail's area.
  store<f64>(sourcePtr, area / height, ZIGGURAT_EDGES);
  const topPtr = sourcePtr + 8 * ZIGGURAT_LAYERS;
  for (let layerPtr = sourcePtr + 8; layerPtr != topPtr; layerPtr += 8) {
    const edge = pointAt(height, normal);
    store<f64>(layerPtr, edge, ZIGGURAT_EDGES);
    store<f64>(layerPtr, height, ZIGGURAT_FLOORS);
    height += area / edge;
  }
  store<f64>(topPtr, 0, ZIGGURAT_EDGES);
  store<f64>(topPtr, 1, ZIGGURAT_FLOORS);
}

function layerOf(sourcePtr: usize, word: u64): usize {
  return sourcePtr + ((<usize>word & (ZIGGURAT_LAYERS - 1)) << 3);
}

/** The point has a random sign, which the exponential drops. */
function pointIn(layerPtr: usize, word: u64): f64 {
  return <f64><i64>word * PER_WORD * load<f64>(layerPtr, ZIGGURAT_EDGES);
}

function drawTail(word: u64, normal: bool): f64 {
  if (!normal) return EXPONENTIAL_TAIL - ln(uniform(word));
  while (true) {
    const beyond = -ln(uniform(word)) / NORMAL_TAIL;
    word = nextWord(word);
    if (beyond < pointAt(uniform(word), true)) return NORMAL_TAIL + beyond;
    word = nextWord(word);
  }
}

/** The whole method, for any word. */
function drawOne(sourcePtr: usize, word: u64, normal: bool): f64 {
  while (true) {
    const layerPtr = layerOf(sourcePtr, word);
    const point = pointIn(layerPtr, word);
    if (abs(point) < load<f64>(layerPtr, ZIGGURAT_EDGES + 8)) return point;
    word = nextWord(word);
    if (layerPtr == sourcePtr) return copysign(drawTail(word, normal), point);
    const floor = load<f64>(layerPtr, ZIGGURAT_FLOORS);
    const height = floor + uniform(word) * (load<f64>(layerPtr, ZIGGURAT_FLOORS + 8) - floor);
    if (abs(point) < pointAt(height, normal)) return point;
    word = nextWord(word);
  }
}

/** Turns words into draws with a random sign, in place. The inner loop makes no call, so it stays in registers. */
export function drawZiggurat(sourcePtr: usize, ptr: usize, end: usize, normal: bool): void {
  for (; ; ptr += 8) {
    for (; ; ptr += 8) {
      if (ptr == end) return;
      const word = load<u64>(ptr);
      const layerPtr = inline.always(layerOf(sourcePtr, word));
      const point = inline.always(pointIn(layerPtr, word));
      if (!(abs(point) < load<f64>(layerPtr, ZIGGURAT_EDGES + 8))) break;
      store<f64>(ptr, point);
    }
    store<f64>(ptr, drawOne(sourcePtr, load<u64>(ptr), normal));
  }
}
