// Branching on a pair (Ryan and Foster): merge the two items, or keep them apart.
import { type ItemGraph, type Labels, pairIndex } from "../model/item-graph.js";
import type { Start } from "../pricing/columns.js";
import type { Column } from "../pricing/master.js";

/** A node of the tree, in terms of the root's items. */
export interface Branch {
  labels: Labels;
  apart: readonly (readonly [number, number])[];
  /** Made when the node is taken up, so that two children share what their parent left. */
  start(): Start;
}

export function graphOf(root: ItemGraph, { labels, apart }: Branch): ItemGraph {
  const graph = root.contract(labels);
  for (const [i, j] of apart) graph.weights[pairIndex(labels[i], labels[j])] = -Infinity;
  return graph;
}

/**
 * The pair that the LP leaves most undecided, with dear items and heavy pairs preferred. Where it leaves none, a pair that it
 * has together, or any that is not decided yet. Undefined if all are.
 */
export function choosePair(graph: ItemGraph, { prices, columns }: Start): [number, number] | undefined {
  const together = new Float32Array(graph.weights.length);
  for (const { items, level } of columns) {
    for (let k = 1; k < items.length && level > 0; k++) for (let l = 0; l < k; l++) together[pairIndex(items[k], items[l])] += level;
  }
  const mean = prices.items.reduce((sum, price) => sum + Math.abs(price), 0) / graph.items || 1;
  const importance = prices.items.map((price) => Math.sqrt(Math.abs(price) / mean + 0.1));
  let pair: [number, number] | undefined;
  let best = -Infinity;
  for (let i = 0, at = 0; i < graph.items; i++) {
    for (let j = 0; j < i; j++, at++) {
      if (graph.weights[at] === -Infinity) continue;
      const level = Math.min(1, together[at]);
      const score = level * (1.001 - level) * importance[i] * importance[j] * (1 + Math.min(4, Math.max(0, graph.weights[at] / mean)));
      if (score > best || !pair) [best, pair] = [score, [i, j]];
    }
  }
  return pair;
}

/** The child that merges two items into a new last one, which the exact searches decide first, and the one that keeps them apart. */
export function children({ labels, apart }: Branch, [i, j]: [number, number], { prices, columns }: Start): Branch[] {
  const rename = (item: number): number => (item === i || item === j ? prices.items.length - 2 : item - Number(item > i) - Number(item > j));
  const without = ({ items }: Pick<Column, "items">, item: number): Uint16Array => items.filter((other) => other !== item);
  const merged = (): Start => ({
    prices: { ...prices, items: Float64Array.of(...prices.items.filter((_, item) => item !== i && item !== j), prices.items[i] + prices.items[j]) },
    columns: columns.flatMap((column) => {
      const [hasI, hasJ] = [column.items.includes(i), column.items.includes(j)];
      if (hasI !== hasJ && column.level === 0) return [];
      return { items: (hasI && hasJ ? without(column, i) : column.items).map(rename).sort(), level: hasI === hasJ ? column.level : 0 };
    }),
  });
  const parted = (): Start => ({
    prices,
    columns: columns.flatMap((column) => {
      if (!column.items.includes(i) || !column.items.includes(j)) return column;
      return column.level > 0 ? [i, j].map((item) => ({ items: without(column, item), level: 0 })) : [];
    }),
  });
  return [
    { labels: labels.map(rename), apart, start: merged },
    { labels, apart: [...apart, [labels.indexOf(i), labels.indexOf(j)]], start: parted },
  ];
}
