// Numbers as the page shows them.

export function showNumber(number: number | null, digits = 6): string {
  if (number === null) return "–";
  const size = Math.abs(number);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return number.toExponential(Math.min(digits - 1, 3));
  const maximumSignificantDigits = Math.max(digits, String(Math.round(size)).length);
  // A rounded number keeps its trailing zeros, so that it does not pass for an exact one.
  const isShort = Number(size.toPrecision(maximumSignificantDigits)) === Number(size.toPrecision(12));
  return (number + 0).toLocaleString("en", { maximumSignificantDigits, minimumSignificantDigits: isShort ? 1 : maximumSignificantDigits });
}

/** For a table whose numbers reach about `scale`: all get the same decimals, and never fewer than money has. */
export function showAligned(number: number | null, scale: number): string {
  if (number === null || scale >= 1e9 || scale < 1e-4) return showNumber(number, 4);
  const decimals = Math.max(2, 2 - Math.floor(Math.log10(scale)));
  return (Number(number.toFixed(decimals)) + 0).toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function showSeconds(seconds: number): string {
  return seconds < 1 ? `${showNumber(seconds * 1000, seconds < 0.01 ? 2 : 1)} ms` : `${seconds.toFixed(1)} s`;
}

export function showPercent(fraction: number | null): string {
  return fraction === null ? "–" : `${showNumber(fraction * 100, 3)}%`;
}

/** A count, by its power of ten once it is long: 4.5 × 10¹⁵. */
export function showCount(count: number): string {
  if (count < 1e10) return count.toLocaleString("en");
  const [mantissa, exponent] = count.toExponential(1).split("e+");
  return `${mantissa}\u00a0×\u00a010${[...exponent].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}`;
}
