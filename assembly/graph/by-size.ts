// The bound for small coalitions: the free items add at most what the best few do, each with half of its best weights to
// the rest. An item of several agents counts as that many, each with an equal part.
import { NODE_GAIN, NODE_HEADER, NODE_SIZE, NODE_WIDTH, STACK_TOP, VIEW_HEADER, VIEW_STRIDE } from "./layout";
import { best, HOPELESS, maxSize, minSize, NONE, rootView, sizeOf, stackPtr } from "./search";
import { firstLane } from "./vectors";

/**
 * `halves` has a row for each number of chosen agents. Returns the offset of the item that adds most, or NONE if no more
 * items can make a coalition that gains enough.
 */
export function boundBySize(node: usize, halvesPtr: usize): usize {
  const topPtr = stackPtr + STACK_TOP;
  const size = load<i32>(node, NODE_SIZE);
  if (size >= maxSize) return NONE;
  const width = load<usize>(node, NODE_WIDTH);
  const stride = load<usize>(rootView, VIEW_STRIDE);
  const halvesRow = halvesPtr + <usize>size * stride;
  const last = topPtr + (<usize>(maxSize - size - 1) << 2);
  const absent = <f32>HOPELESS;
  for (let ptr = topPtr; ptr <= last; ptr += 4) store<f32>(ptr, absent);
  let least = f32x4.splat(absent);
  let first = NONE;
  for (let at: usize = 0, linksPtr = node, view = rootView; at < width; at += 16) {
    const links = v128.load(linksPtr + at, NODE_HEADER);
    const adds = i32x4.sub(i32x4.add(links, v128.load(halvesRow + at)), v128.load(view + at, VIEW_HEADER));
    const each = f32x4.div(f32x4.convert_i32x4_s(adds), f32x4.convert_i32x4_s(v128.load(view + stride + at, VIEW_HEADER)));
    let mask = i32x4.bitmask(v128.and(f32x4.gt(each, least), i32x4.gt_s(links, i32x4.splat(HOPELESS))));
    if (mask == 0) continue;
    v128.store(stackPtr, each);
    for (; mask != 0; mask &= mask - 1) {
      const lane = firstLane(mask);
      const value = load<f32>(stackPtr + lane);
      if (value > load<f32>(topPtr)) first = at + lane;
      for (let copies = sizeOf(view, at + lane); copies > 0 && value > load<f32>(last); copies--) {
        let ptr = last;
        for (; ptr > topPtr && load<f32>(ptr - 4) < value; ptr -= 4) store<f32>(ptr, load<f32>(ptr - 4));
        store<f32>(ptr, value);
      }
    }
    least = v128.load32_splat(last);
  }
  let most = <f64>load<i32>(node, NODE_GAIN);
  for (let ptr = topPtr, needed = max(1, minSize - size); ptr <= last; ptr += 4, needed--) {
    const value = <f64>load<f32>(ptr);
    if (needed > 0 && value == absent) return NONE;
    // The second term covers the rounding of an f32.
    if (needed > 0 || value > 0) most += value + abs(value) / <f64>(1 << 22);
  }
  return most < <f64>best + 1 ? NONE : first;
}
