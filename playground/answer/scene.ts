// What to draw of a network, and where, at any zoom.
import type { GraphGame } from "coalition-solver";
import { type Layout, layOut, type Link } from "./layout.js";

/** In a dense graph, each node has about this many of its links drawn, within its coalition and out of it. */
const LINKS_PER_NODE = { within: 10, between: 3 };

export interface Scene {
  names: readonly string[];
  groups: number[][];
  groupOf: number[];
  links: Link[];
  isThinned: boolean;
  /** The agents, best connected first. */
  byDegree: number[];
  layout: Layout;
}

function linksOf(network: GraphGame, keep: (link: Link) => boolean): Link[] {
  const links: Link[] = [];
  for (let a = 0; a < network.agents; a++) {
    for (let b = 0; b < a; b++) {
      const weight = network.weight(a, b);
      if (weight !== 0 && keep({ a, b, weight })) links.push({ a, b, weight });
    }
  }
  return links;
}

/** A link is left out only if both its ends have enough that are as strong, so no node looks less connected than the limit. */
function strongest(links: Link[], perNode: number): Link[] {
  const drawn: number[] = [];
  const kept: Link[] = [];
  for (const link of links.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))) {
    if (Math.min(drawn[link.a] ?? 0, drawn[link.b] ?? 0) >= perNode) continue;
    for (const end of [link.a, link.b]) drawn[end] = (drawn[end] ?? 0) + 1;
    kept.push(link);
  }
  return kept;
}

/** `aspect` is the width to height that the picture should have. */
export function makeScene(network: GraphGame, groups: number[][], aspect: number): Scene {
  const groupOf: number[] = [];
  groups.forEach((members, i) => members.forEach((agent) => (groupOf[agent] = i)));
  const within = linksOf(network, ({ a, b }) => groupOf[a] === groupOf[b]);
  // That two agents who repel are apart is as it should be, and would only crowd the picture.
  const between = linksOf(network, ({ a, b, weight }) => groupOf[a] !== groupOf[b] && weight > 0);
  const links = [...strongest(between, LINKS_PER_NODE.between), ...strongest(within, LINKS_PER_NODE.within)];
  const degrees = network.names.map(() => 0);
  for (const { a, b } of within) for (const end of [a, b]) degrees[end]++;
  const byDegree = [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a]);
  const layout = layOut(groups, groupOf, links, aspect);
  return { names: network.names, groups, groupOf, links, isThinned: links.length < within.length + between.length, byDegree, layout };
}
