// Auctions in the format of the Combinatorial Auction Test Suite. A good is an agent, and a bid is a coalition.
import { InputError, quote, requireInteger } from "../../errors.js";
import { MAX_AGENTS } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { ListCollector } from "../collect/list.js";
import { decimalMarkOf, notANumber } from "../numbers/notation.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import type { Reading } from "../reading.js";
import { type Dialect, scan } from "../text/scanner.js";
import { sampleLines } from "../text/encoding.js";

const CATS_HEADER = /^[\s"]*(goods|bids|dummy)[\s,;"]+\d+[\s,;"]*(%.*)?$/i;
const MAX_COUNTS = { goods: MAX_AGENTS, dummy: MAX_AGENTS, bids: Infinity };
type Keyword = keyof typeof MAX_COUNTS;

function dialectOf(lines: string[]): Dialect {
  const titleLines = lines.findIndex((line) => CATS_HEADER.test(line));
  if (titleLines < 0) throw new InputError('a cats file starts with a line like "goods 32", but this has none.');
  const prices = lines.slice(titleLines).flatMap((line) => /^\s*\d+[\s;]+(\S+?)[\s;]/.exec(line)?.[1] ?? []);
  const commaInNumbers = prices.some((price) => /\d,\d/.test(price));
  return { titleLines, commaInNumbers, mark: decimalMarkOf(prices, "unsure"), punctuation: "#" };
}

export async function read(reading: Reading): Promise<Game> {
  const list = new ListCollector(reading, (agent) => `good ${agent}`);
  const stated = { goods: 0, dummy: 0, bids: 0 };
  let expecting: Keyword | "id" | "price" | "good" = "id";
  let price = 0;
  const head = sampleLines(reading.content);
  const dialect = dialectOf(head);
  warnOfTitleLines(head.slice(0, dialect.titleLines), reading);
  await scan(reading.content, dialect, {
    number(number) {
      if (expecting === "good") list.member(requireInteger("a good", number, 0, stated.goods + stated.dummy - 1));
      else if (expecting === "price") [price, expecting] = [number, "good"];
      else if (expecting === "id") {
        if (stated.goods === 0) throw new InputError('the bids must follow a line like "goods 32", with at least one good.');
        expecting = "price";
      } else {
        stated[expecting] = requireInteger(expecting, number, 0, MAX_COUNTS[expecting]);
        requireInteger("the number of goods and dummies", stated.goods + stated.dummy, 0, MAX_AGENTS);
        expecting = "id";
      }
    },
    word(text) {
      const word = text.toLowerCase();
      if (word === "#" && expecting === "good" && list.size > 0) {
        list.end(price);
        expecting = "id";
      } else if (expecting === "id" && list.count === 0 && Object.hasOwn(stated, word)) expecting = word as Keyword;
      else if (expecting === "price") throw notANumber(text);
      else throw new InputError(`expected a bid like "0 12.5 3 4 #" (id, price, goods), but found ${quote(text)}.`);
    },
  });
  if (expecting !== "id") throw new InputError('the file is cut short: its last bid does not end with "#".');
  if (list.count === 0) throw new InputError("found no bids.");
  if (list.count < stated.bids) reading.warn(`the header states ${stated.bids} bids, but the file has ${list.count}.`);
  const names = Array.from({ length: stated.goods + stated.dummy }, (_, i) => `${i < stated.goods ? "good" : "dummy"}${i}`);
  return list.build(names, true);
}
