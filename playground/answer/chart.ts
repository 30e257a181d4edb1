// The best value and the bound, closing over time.
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { showNumber } from "../numbers.js";

type Level = number | null;

const colour = (name: string) => (): string => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

function axis(show: (tick: number) => string, rest: uPlot.Axis): uPlot.Axis {
  return {
    stroke: colour("muted"),
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => show(tick)),
    ...rest,
  };
}

function series(name: string, dash?: number[]): uPlot.Series {
  const lastPoint: uPlot.Series.Points.Filter = (plot) => [plot.data[0].length - 1];
  return {
    stroke: colour(name),
    width: 2.5,
    dash,
    paths: uPlot.paths.stepped!({ align: 1 }),
    points: { show: true, size: 9, fill: colour(name), filter: lastPoint },
  };
}

export class Chart {
  #data: [seconds: number[], bounds: Level[], values: Level[]] = [[], [], []];
  readonly #plot: uPlot;

  constructor(box: HTMLElement) {
    const size = (): { width: number; height: number } => ({ width: box.clientWidth, height: box.clientHeight });
    const options: uPlot.Options = {
      ...size(),
      legend: { show: false },
      cursor: { show: false },
      padding: [10, 22, 0, 0],
      scales: { x: { time: false, range: (_, __, last) => this.#timeRange(last || 1) } },
      axes: [
        axis((seconds) => ((this.#data[0].at(-1) ?? 1) < 1 ? `${showNumber(seconds * 1000)} ms` : `${showNumber(seconds)} s`), { size: 28, space: 80 }),
        axis(showNumber, { size: (_, labels) => 16 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length)) }),
      ],
      series: [{}, series("bound", [4 * devicePixelRatio, 3 * devicePixelRatio]), series("value")],
    };
    this.#plot = new uPlot(options, this.#data, box);
    new ResizeObserver(() => this.#plot.setSize(size())).observe(box);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#plot.redraw());
  }

  /** Generating the values can take most of a solve, so the axis starts at the first bound. */
  #timeRange(last: number): [number, number] {
    const [times, bounds] = this.#data;
    const first = times[bounds.findIndex((bound) => bound !== null)] ?? 0;
    return [last - first > 0.002 ? first : 0, last];
  }

  /** The band between the lines is where the optimum may still lie. */
  reset(minimize: boolean): void {
    this.#data = [[], [], []];
    this.#plot.delBand(null);
    this.#plot.addBand({ series: minimize ? [2, 1] : [1, 2], fill: () => `${colour("value")()}1c` });
  }

  /** A level stretch keeps only its two ends, so a long run does not pile up points. */
  add(seconds: number, bound: Level, value: Level): void {
    const [times, bounds, values] = this.#data;
    // The trivial structures that come before the first bound would only squash the rest.
    if (bound !== null && bounds.at(-1) === null) values.fill(null);
    const level = [-1, -2].every((back) => bounds.at(back) === bound && values.at(back) === value);
    const at = times.length - Number(level);
    [times[at], bounds[at], values[at]] = [seconds, bound, value];
  }

  /** Whether there is something to chart: a gap between value and bound that narrowed, or that stood for a second. */
  get hasCourse(): boolean {
    const [times, bounds, values] = this.#data;
    const open = [...times.keys()].filter((i) => bounds[i] !== null && values[i] !== null && bounds[i] !== values[i]);
    const [first] = open;
    return open.some((i) => bounds[i] !== bounds[first] || values[i] !== values[first] || times[i] > times[first] + 1);
  }

  draw(): void {
    this.#plot.setData(this.#data);
  }
}
