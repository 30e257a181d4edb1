// The network, coloured by coalition. Text keeps its size at every zoom, and a name is shown where it has room.
import type { Coalition } from "coalition-solver";
import { byId, coloured, makeSvg, styled } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { type Point, SPACING } from "./layout.js";
import { makeScene, type Scene } from "./scene.js";

const MAX_NODES = 2000;
/** Where nodes lie fewer pixels apart than this, only the best connected of each coalition is named. */
const CROWDED_SPACING = 20;
const MAX_ZOOM = 8;
/** In pixels. */
const [MARGIN, LINE_HEIGHT, MAX_SPACING, MAX_HEIGHT] = [14, 13, 64, 760];
const LABEL_LENGTH = 14;
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0]];

type Box = [left: number, top: number, right: number, bottom: number];

const viewport = byId("viewport");
const ruler = document.createElement("canvas").getContext("2d")!;
let scene: Scene | undefined;
let zoom = 1;

const boxAround = ({ x, y }: Point, halfWidth: number, halfHeight = halfWidth): Box => [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];

function shorten(name: string): string {
  const letters = [...name];
  return letters.length > LABEL_LENGTH ? `${letters.slice(0, LABEL_LENGTH - 1).join("")}…` : name;
}

/** Each name goes on the first side of its node where it covers nothing that is `taken`, and no earlier name. */
function drawLabels(agents: readonly number[], names: readonly string[], points: readonly Point[], taken: Box[], radius: number, width: number): SVGElement[] {
  ruler.font = getComputedStyle(byId("network")).font;
  const isFree = (box: Box): boolean => taken.every((other) => box[0] >= other[2] || box[2] <= other[0] || box[1] >= other[3] || box[3] <= other[1]);
  return agents.flatMap((agent) => {
    const text = shorten(names[agent]);
    const half = ruler.measureText(text).width / 2 + 1;
    const middle = SIDES.map(([across, down]) => ({
      x: Math.max(half, Math.min(width - half, points[agent].x + across * (radius + 1 + half))),
      y: points[agent].y + down * (radius + 0.5 + LINE_HEIGHT / 2),
    })).find((point) => isFree(boxAround(point, half, LINE_HEIGHT / 2)));
    if (!middle) return [];
    taken.push(boxAround(middle, half, LINE_HEIGHT / 2));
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
  const { names, groups, groupOf, byDegree, layout } = scene;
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
  const taken = points.map((point) => boxAround(point, radius));
  // The number on a disc's rim is that of its card, for those who cannot tell the colours apart.
  const numbers = layout.discs.flatMap((disc, i) => {
    if (disc.radius * scale < 18 || groups.length < 2) return [];
    const corner = place({ x: disc.x - 0.74 * disc.radius, y: disc.y - 0.74 * disc.radius });
    taken.push(boxAround(corner, 10));
    return [coloured(makeSvg("g", { class: "number" }, circle(corner, 9, ""), makeSvg("text", { ...corner }, String(i + 1))), i)];
  });
  const named = SPACING * scale < CROWDED_SPACING ? groups.map((_, i) => byDegree.find((agent) => groupOf[agent] === i)!) : byDegree;
  const labels = drawLabels(named, names, points, taken, radius, width);
  // The more links a node has, the fainter each is.
  styled(byId("network"), { strength: Math.min(1, Math.sqrt((3 * names.length) / scene.links.length)) });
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
  // A small network stays low, and a large one takes all the height that it may have.
  const aspect = viewport.clientWidth / (network.agents > 100 ? MAX_HEIGHT : 0.7 * MAX_HEIGHT);
  scene = makeScene(network, groups, aspect);
  draw();
}
