// The network, coloured by coalition. Text keeps its size at every zoom, and a name is shown where it has room.
import type { Coalition, GraphGame } from "coalition-solver";
import { byId, coloured, makeSvg } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { type Layout, layOut, type Link, linksOf, type Point, SPACING } from "./layout.js";

const MAX_NODES = 2000;
/** Past this many links for each node, within coalitions or between them, only the strongest are drawn. */
const LINKS_PER_NODE = { within: 8, between: 2 };
const MAX_ZOOM = 8;
/** In pixels. */
const [MARGIN, LINE_HEIGHT, MAX_SPACING, MAX_HEIGHT] = [14, 13, 64, 760];
const LABEL_LENGTH = 14;
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0]];

interface Scene {
  names: readonly string[];
  groups: number[][];
  groupOf: number[];
  links: Link[];
  isThinned: boolean;
  /** The agents, best connected first. */
  byDegree: number[];
  layout: Layout;
}

type Box = [left: number, top: number, right: number, bottom: number];

const viewport = byId("viewport");
const ruler = document.createElement("canvas").getContext("2d")!;
let scene: Scene | undefined;
let zoom = 1;

function makeScene(network: GraphGame, groups: number[][]): Scene {
  const groupOf: number[] = [];
  groups.forEach((members, i) => members.forEach((agent) => (groupOf[agent] = i)));
  const within = linksOf(network, ({ a, b }) => groupOf[a] === groupOf[b]);
  // That two agents who repel are apart is as it should be, and would only crowd the picture.
  const between = linksOf(network, ({ a, b, weight }) => groupOf[a] !== groupOf[b] && weight > 0);
  const strongest = (all: Link[], perNode: number): Link[] =>
    all.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)).slice(0, perNode * network.agents);
  const links = [...strongest(between, LINKS_PER_NODE.between), ...strongest(within, LINKS_PER_NODE.within)];
  const degrees = network.names.map(() => 0);
  for (const { a, b } of links) for (const end of [a, b]) degrees[end]++;
  const byDegree = [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a]);
  const layout = layOut(groups, groupOf, links, viewport.clientWidth < 500 ? 0.7 : 1.6);
  return { names: network.names, groups, groupOf, links, isThinned: links.length < within.length + between.length, byDegree, layout };
}

function shorten(name: string): string {
  const letters = [...name];
  return letters.length > LABEL_LENGTH ? `${letters.slice(0, LABEL_LENGTH - 1).join("")}…` : name;
}

/** Each name goes on the first side of its node where it covers no node and no earlier name. */
function drawLabels({ names, byDegree }: Scene, points: readonly Point[], radius: number, width: number): SVGElement[] {
  ruler.font = getComputedStyle(byId("network")).font;
  const taken = points.map(({ x, y }): Box => [x - radius, y - radius, x + radius, y + radius]);
  const isFree = (box: Box): boolean => taken.every((other) => box[0] >= other[2] || box[2] <= other[0] || box[1] >= other[3] || box[3] <= other[1]);
  return byDegree.flatMap((agent) => {
    const text = shorten(names[agent]);
    const half = ruler.measureText(text).width / 2 + 1;
    const around = ({ x, y }: Point): Box => [x - half, y - LINE_HEIGHT / 2, x + half, y + LINE_HEIGHT / 2];
    const middle = SIDES.map(([across, down]) => ({
      x: Math.max(half, Math.min(width - half, points[agent].x + across * (radius + 1 + half))),
      y: points[agent].y + down * (radius + 0.5 + LINE_HEIGHT / 2),
    })).find((point) => isFree(around(point)));
    if (!middle) return [];
    taken.push(around(middle));
    return [makeSvg("text", { class: "name", ...middle }, text)];
  });
}

function drawLinks({ links, groupOf }: Scene, points: readonly Point[], thickest: number): SVGElement[] {
  const heaviest = links.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0);
  const areEqual = links.every(({ weight }) => weight === heaviest);
  return links.map(({ a, b, weight }) => {
    const width = thickest * (areEqual ? 0.45 : 0.25 + (0.75 * Math.abs(weight)) / heaviest);
    const line = makeSvg("line", { x1: points[a].x, y1: points[a].y, x2: points[b].x, y2: points[b].y, "stroke-width": width });
    line.classList.toggle("negative", weight < 0);
    return groupOf[a] === groupOf[b] ? coloured(line, groupOf[a]) : line;
  });
}

function draw(): void {
  if (!scene || viewport.offsetWidth === 0) return;
  const { names, groups, groupOf, layout } = scene;
  const extent = (axis: keyof Point): [number, number] => {
    const start = Math.min(...layout.discs.map((disc) => disc[axis] - disc.radius));
    return [start, Math.max(...layout.discs.map((disc) => disc[axis] + disc.radius)) - start];
  };
  const [[left, across], [top, down]] = [extent("x"), extent("y")];
  const fit = Math.min((viewport.offsetWidth - 2 * MARGIN) / across, (MAX_HEIGHT - 2 * MARGIN) / down, MAX_SPACING / SPACING);
  const scale = fit * zoom;
  const [width, height] = [Math.floor(across * scale + 2 * MARGIN), Math.floor(down * scale + 2 * MARGIN)];
  const place = ({ x, y }: Point): Point => ({ x: MARGIN + (x - left) * scale, y: MARGIN + (y - top) * scale });
  const points = layout.points.map(place);
  const radius = Math.max(1.5, Math.min(7, 0.14 * SPACING * scale));

  const circle = ({ x, y }: Point, r: number, kind: string, ...title: SVGElement[]): SVGElement => makeSvg("circle", { class: kind, cx: x, cy: y, r }, ...title);
  const discs = layout.discs.map((disc, i) => coloured(circle(place(disc), disc.radius * scale, "disc"), i));
  const nodes = points.map((point, agent) => coloured(circle(point, radius, "node", makeSvg("title", {}, names[agent])), groupOf[agent]));
  // The number on a disc's rim is that of its card, for those who cannot tell the colours apart.
  const numbers = layout.discs.flatMap((disc, i) => {
    if (disc.radius * scale < 18 || groups.length < 2) return [];
    const corner = place({ x: disc.x - 0.74 * disc.radius, y: disc.y - 0.74 * disc.radius });
    return [coloured(makeSvg("g", { class: "number" }, circle(corner, 9, ""), makeSvg("text", { ...corner }, String(i + 1))), i)];
  });
  const labels = drawLabels(scene, points, radius, width);
  viewport.style.height = `${Math.ceil(down * fit + 2 * MARGIN)}px`;
  Object.assign(byId("network").style, { width: `${width}px`, height: `${height}px` });
  byId("network").replaceChildren(...discs, ...drawLinks(scene, points, radius / 2), ...nodes, ...numbers, ...labels);
  byId("network-note").textContent = [
    scene.links.some(({ a, b }) => groupOf[a] !== groupOf[b]) ? "Grey lines join different groups." : "",
    scene.links.some(({ weight }) => weight < 0) ? "Dashed red lines are negative scores within a group." : "",
    scene.isThinned ? "Only the strongest links are drawn." : "",
    labels.length < names.length ? "Zoom in for more names." : "",
  ].join(" ");
}

/** What is in the middle of the view stays there. */
function zoomBy(factor: number): void {
  const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = viewport;
  zoom = Math.max(1, Math.min(MAX_ZOOM, zoom * factor));
  draw();
  viewport.scrollLeft = ((scrollLeft + clientWidth / 2) / scrollWidth) * viewport.scrollWidth - clientWidth / 2;
  viewport.scrollTop = ((scrollTop + clientHeight / 2) / scrollHeight) * viewport.scrollHeight - clientHeight / 2;
}

export function prepareNetwork(): void {
  byId("zoom-in").onclick = () => zoomBy(1.5);
  byId("zoom-out").onclick = () => zoomBy(1 / 1.5);
  addEventListener("resize", draw);
}

export function hideNetwork(): void {
  scene = undefined;
  byId("network-card").hidden = true;
}

export function showNetwork(coalitions: readonly Coalition[], { network }: Problem): void {
  if (!network || network.agents > MAX_NODES) return hideNetwork();
  const groups = coalitions.map(({ members }) => members);
  if (scene?.names === network.names && JSON.stringify(scene.groups) === JSON.stringify(groups)) return;
  if (scene?.names !== network.names) zoom = 1;
  byId("network-card").hidden = false;
  scene = makeScene(network, groups);
  draw();
}
