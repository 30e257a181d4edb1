// Numbers as people read them. Exact ones are in --json and --csv.

/** Whole numbers in full, and others to this many digits, which hides the noise of rounding. */
export function formatValue(value: number, digits = 10): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(Math.min(17, Math.max(digits, Math.log10(Math.abs(value)) + 3)))));
}

export function formatGap(gap: number): string {
  return `${Number((100 * gap).toPrecision(3))}%`;
}

export function formatTime(seconds: number): string {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${seconds.toFixed(1)} s`;
}

/** A column of equal width, with its heading first and its decimal points in line. A missing value is a dash. */
export function valueColumn(heading: string, values: readonly (number | null)[]): string[] {
  const cells = values.map((value) => (value === null ? "-" : formatValue(value)));
  const point = (cell: string): number => cell.search(/[.e]|$/);
  const left = cells.reduce((most, cell) => Math.max(most, point(cell)), 0);
  const aligned = cells.map((cell) => " ".repeat(left - point(cell)) + cell);
  const width = aligned.reduce((most, cell) => Math.max(most, cell.length), 0);
  return [heading, ...aligned.map((cell) => cell.padEnd(width))].map((cell) => cell.padStart(Math.max(width, heading.length)));
}
