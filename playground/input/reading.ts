// Reading the data as the controls say. The game is kept, so that a change of rules does not read it again.
import type { GraphGame } from "coalition-solver";
import { type Format, FORMATS, type Order, ORDERS, readGame, type ReadOptions, type ReadResult } from "coalition-solver/formats";
import { addOptions, byId, messageOf } from "../elements.js";
import { chosen, currentSettings, fillMenu, isChecked, nameControl, numberIn, showField } from "./controls.js";
import { contentsOf, type Source } from "./source.js";

export interface Data extends ReadResult {
  /** A graph with the weights that the file gives, whatever it is scored by. */
  network?: GraphGame;
  modularity?: boolean;
}

type Watch = Pick<ReadOptions, "signal" | "onProgress">;

const READ_CONTROLS = ["format", "order", "weight", "threshold", "sheet", "minimize", "modularity", "resolution", "unassigned", "onePer"];

const COMMON_FORMATS: Partial<Record<Format, string>> = { matrix: "a table of pairs", edges: "a pair in each row", csv: "a group in each row" };

let kept: { source: Source; settings: string; data: Data } | undefined;

export function prepareReading(): void {
  const described = Object.entries(COMMON_FORMATS).map(([format, about]) => new Option(`${format}: ${about}`, format));
  byId("format").append(...described);
  addOptions(byId("format"), FORMATS.filter((format) => !(format in COMMON_FORMATS)));
  addOptions(byId("order"), ORDERS);
}

function offerSheets(sheets: readonly string[] = [], read?: string): void {
  const options = sheets.map((sheet): [string, string] => [sheet, sheet]);
  const isKnown = sheets.includes(read ?? chosen("sheet") ?? "");
  fillMenu("sheet", isKnown ? options : [["", "Pick a sheet"], ...options]);
  if (read !== undefined) byId<HTMLSelectElement>("sheet").value = read;
}

/** Shows the controls that apply to this kind of game, and returns what they ask for. */
function offerOptions({ game, columns = [] }: ReadResult): ReadOptions {
  const [isGraph, mayUnassign] = [game.kind === "graph", game.kind === "listed" && !game.unassigned];
  const modularity = isGraph && isChecked("modularity");
  showField("modularity", isGraph);
  showField("resolution", modularity);
  showField("unassigned", mayUnassign);
  fillMenu("onePer", [["", "No limit"], ...columns.map((column) => [column, column] as const)]);
  return {
    ...(modularity && { modularity, resolution: numberIn("resolution") }),
    ...(mayUnassign && isChecked("unassigned") && { unassigned: true }),
    ...(chosen("onePer") && { onePer: chosen("onePer") }),
  };
}

/** A reader refuses an option that is not for its kind of game, so a first read finds out the kind. */
async function read(source: Source, watch: Watch): Promise<Data> {
  const contents = await contentsOf(source);
  const options = {
    name: source.name,
    format: chosen<Format>("format"),
    order: chosen<Order>("order"),
    weight: chosen("weight"),
    threshold: numberIn("threshold"),
    sheet: chosen("sheet"),
    minimize: isChecked("minimize") || undefined,
    nameOption: nameControl,
    ...watch,
  };
  const plain = await readGame(contents, options).catch((error) => {
    watch.signal?.throwIfAborted();
    offerSheets(error.sheets);
    byId<HTMLDetailsElement>("reading").open ||= ["format", "order", "weight", "threshold"].some((name) => messageOf(error).includes(nameControl(name)));
    throw error;
  });
  watch.signal?.throwIfAborted();
  offerSheets(plain.sheets, plain.sheet);
  const extra = offerOptions(plain);
  const result = Object.keys(extra).length > 0 ? await readGame(contents, { ...options, ...extra }) : plain;
  return { ...result, network: plain.game.kind === "graph" ? plain.game : undefined, modularity: extra.modularity };
}

export function forgetData(): void {
  if (kept?.data.game.kind === "table") kept.data.game.release();
  kept = undefined;
}

export async function readData(source: Source, watch: Watch): Promise<Data> {
  const settings = (): string => JSON.stringify(currentSettings(), READ_CONTROLS);
  if (kept?.source === source && kept.settings === settings()) return kept.data;
  forgetData();
  if (typeof source.data === "string" && source.data.trim() === "") throw new Error("There is no data. Paste some, open a file, or take the sample.");
  const data = await read(source, watch);
  // Once aborted, the controls may no longer be those that the data was read by.
  kept = { source, settings: watch.signal?.aborted ? "" : settings(), data };
  return data;
}
