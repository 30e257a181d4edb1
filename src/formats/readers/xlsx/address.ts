// The addresses of cells, such as B7, and of ranges, such as B7:D9. Rows and columns count from 0.
import { quote } from "../../../errors.js";
import { damaged } from "./archive.js";

export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const BEFORE_A = "A".charCodeAt(0) - 1;
const ADDRESS = /^[A-Z]{1,7}[1-9]\d{0,9}$/;

const lettersOf = (column: number): string => (column < 0 ? "" : lettersOf(Math.floor(column / 26) - 1) + String.fromCharCode(BEFORE_A + 1 + (column % 26)));

export const addressOf = (row: number, column: number): string => `${lettersOf(column)}${row + 1}`;

export function parseAddress(address: string): { row: number; column: number } {
  if (!ADDRESS.test(address)) throw damaged(`no cell has the address ${quote(address)}`);
  let [at, column] = [0, 0];
  for (; address.charCodeAt(at) > BEFORE_A; at++) column = 26 * column + address.charCodeAt(at) - BEFORE_A;
  return { row: Number(address.slice(at)) - 1, column: column - 1 };
}

/** Undefined for one that is not from a cell to a cell. */
export function parseRange(reference: string): Range | undefined {
  const corners = reference.toUpperCase().replaceAll("$", "").split(":");
  if (corners.length !== 2 || !corners.every((corner) => ADDRESS.test(corner))) return undefined;
  const [a, b] = corners.map(parseAddress);
  return { top: Math.min(a.row, b.row), left: Math.min(a.column, b.column), bottom: Math.max(a.row, b.row), right: Math.max(a.column, b.column) };
}
