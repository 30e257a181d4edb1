// Where to draw a network so that its coalitions stand apart: a disc for each, and its members spread inside it.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

export interface Link {
  a: number;
  b: number;
  weight: number;
}

export interface Point {
  x: number;
  y: number;
}

export interface Disc extends Point {
  radius: number;
}

export interface Layout {
  /** By coalition. */
  discs: Disc[];
  /** By agent. */
  points: Point[];
}

/** About the distance between neighbouring nodes. It is the scale that d3-force's defaults are made for. */
export const SPACING = 30;
const DISC_GAP = 0.3 * SPACING;
const TICKS = 120;
const COOLING = 1 - 0.001 ** (1 / TICKS);

/** Discs that many links join come to lie side by side, in a cloud of about the given width to height. */
function placeDiscs(groups: readonly number[][], groupOf: readonly number[], links: readonly Link[], aspect: number): Disc[] {
  const order = [...groups.keys()].sort((a, b) => groups[b].length - groups[a].length);
  const discs = groups.map(({ length }) => ({ x: 0, y: 0, radius: SPACING * (0.62 * Math.sqrt(length) + (length > 1 ? 0.2 : 0)) }));
  // The start is a spiral with the largest in the middle.
  let area = 0;
  order.forEach((group, i) => {
    const distance = 1.3 * Math.sqrt(area);
    Object.assign(discs[group], { x: distance * Math.cos(2.4 * i) * Math.sqrt(aspect), y: (distance * Math.sin(2.4 * i)) / Math.sqrt(aspect) });
    area += (discs[group].radius + DISC_GAP) ** 2;
  });
  const between = links.filter(({ a, b }) => groupOf[a] !== groupOf[b]).map(({ a, b }) => ({ source: discs[groupOf[a]], target: discs[groupOf[b]] }));
  forceSimulation(discs)
    .stop()
    .alphaDecay(COOLING)
    .force("links", forceLink(between).distance(0).strength(0.02 * Math.min(1, groups.length / between.length)))
    .force("x", forceX(0).strength(0.1 / aspect ** 1.5))
    .force("y", forceY(0).strength(0.1 * aspect ** 1.5))
    .force("apart", forceCollide<Disc>(({ radius }) => radius + DISC_GAP).iterations(4))
    .tick(TICKS);
  return discs;
}

/** Lays out one coalition by its own links, and stretches it to fill its disc. */
function placeMembers(members: readonly number[], links: readonly Link[], disc: Disc): Point[] {
  const nodes = new Map(members.map((agent) => [agent, { x: NaN, y: NaN }]));
  const points = [...nodes.values()];
  const springs = links.map(({ a, b }) => ({ source: nodes.get(a)!, target: nodes.get(b)! }));
  forceSimulation(points)
    .stop()
    .alphaDecay(COOLING)
    .force("links", forceLink(springs).distance(SPACING))
    .force("charge", forceManyBody().strength(-SPACING))
    .force("x", forceX(0).strength(0.35))
    .force("y", forceY(0).strength(0.35))
    .force("apart", forceCollide(0.55 * SPACING).iterations(2))
    .tick(TICKS);
  const mean = (axis: keyof Point): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  const [x, y] = [mean("x"), mean("y")];
  const reach = Math.max(1, ...points.map((point) => Math.hypot(point.x - x, point.y - y)));
  const stretch = (disc.radius - 0.55 * SPACING) / reach;
  return points.map((point) => ({ x: disc.x + (point.x - x) * stretch, y: disc.y + (point.y - y) * stretch }));
}

/** `groups` are the members of each coalition, and `groupOf` gives each agent's. Only links that attract shape the layout. */
export function layOut(groups: readonly number[][], groupOf: readonly number[], links: readonly Link[], aspect: number): Layout {
  const attracting = links.filter(({ weight }) => weight > 0);
  const discs = placeDiscs(groups, groupOf, attracting, aspect);
  const points: Point[] = [];
  groups.forEach((members, i) => {
    const inside = attracting.filter(({ a, b }) => groupOf[a] === i && groupOf[b] === i);
    placeMembers(members, inside, discs[i]).forEach((point, j) => (points[members[j]] = point));
  });
  return { discs, points };
}
