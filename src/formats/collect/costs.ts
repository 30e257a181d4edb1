// The slip of maximising costs, as far as a heading shows it.
import { quote } from "../../errors.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";

export function warnOfCosts(heading: string, reading: Reading): void {
  if (reading.minimize || !/(^|[^a-z])costs?($|[^a-z])/i.test(heading) || /saving/i.test(heading)) return;
  reading.warn(`the values are headed ${quote(heading)}, but are being maximised. For the lowest total, use ${option("minimize")}.`);
}
