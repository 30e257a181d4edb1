// Walks JSON one token at a time, so that a long list is never built and an error knows its line.
import { createScanner, type JSONScanner } from "jsonc-parser";
import { InputError, quote } from "../../../errors.js";
import { MAX_AGENTS } from "../../../game/agents.js";

const MAX_DEPTH = 32;
/** The most items in a value that is read whole. The longest such value is a list of agents. */
const MAX_ITEMS = 2 * MAX_AGENTS;

/** The scanner's token kinds. Its own are a const enum, which cannot be imported here. */
const Token = { openObject: 1, closeObject: 2, openList: 3, closeList: 4, comma: 5, colon: 6, null: 7, true: 8, false: 9, string: 10, number: 11, end: 17 };
const LITERALS = new Map([[Token.null, null], [Token.true, true], [Token.false, false]]);

export class JsonCursor {
  readonly #scanner: JSONScanner;
  #depth = 0;
  #budget = 0;

  constructor(readonly text: string) {
    this.#scanner = createScanner(text, true);
    this.seek(0);
  }

  /** Where the current token starts. */
  get offset(): number {
    return this.#scanner.getTokenOffset();
  }

  get atList(): boolean {
    return this.#token === Token.openList;
  }

  get atObject(): boolean {
    return this.#token === Token.openObject;
  }

  get #token(): number {
    return this.#scanner.getToken();
  }

  seek(offset: number): void {
    this.#scanner.setPosition(offset);
    this.#scanner.scan();
  }

  place(offset = this.offset): string {
    let line = 1;
    let start = 0;
    for (let end; (end = this.text.indexOf("\n", start)) >= 0 && end < offset; line++) start = end + 1;
    return `line ${line}, column ${offset - start + 1}`;
  }

  requireEnd(): void {
    if (this.#token !== Token.end) throw this.#expected("the end of the file");
  }

  /** Stops at each item of a list, which the caller must then read. */
  items(): Generator<void> {
    return this.#between(Token.openList, Token.closeList, "[]");
  }

  /** Gives each key of an object, and stops at its value, which the caller must then read. */
  *keys(): Generator<string> {
    for (const items = this.#between(Token.openObject, Token.closeObject, "{}"); !items.next().done; ) {
      if (this.#token !== Token.string) throw this.#expected("a key in double quotes");
      const key = this.#scalar() as string;
      this.#pass(Token.colon, '":"');
      yield key;
    }
  }

  /** Reads a value whole. */
  value(): unknown {
    this.#budget = MAX_ITEMS;
    return this.#value();
  }

  #value(): unknown {
    if (this.#budget-- === 0) throw new InputError(`a value has more than the limit of ${MAX_ITEMS} items.`);
    if (this.atList) return Array.from(this.items(), () => this.#value());
    if (this.atObject) return new Map(Array.from(this.keys(), (key) => [key.toLowerCase(), this.#value()]));
    return this.#scalar();
  }

  /** Python writes Infinity, -Infinity and NaN without quotes. They come back as strings. */
  #scalar(): unknown {
    const scanner = this.#scanner;
    const token = this.#token;
    let value: unknown = token === Token.number ? Number(scanner.getTokenValue()) : token === Token.string ? scanner.getTokenValue() : LITERALS.get(token);
    if (scanner.getTokenError() !== 0) throw new InputError(`${this.#found()} is not valid JSON, or is cut short.`);
    if (value === Infinity || value === -Infinity) throw new InputError(`${this.#found()} is too large for a double.`);
    if (value === undefined) {
      const word = /^(-?Infinity|NaN)\b/.exec(this.text.slice(this.offset, this.offset + 10))?.[0];
      if (!word) throw this.#expected("a value");
      value = word;
      scanner.setPosition(this.offset + word.length);
    }
    scanner.scan();
    return value;
  }

  *#between(open: number, close: number, brackets: string): Generator<void> {
    if (++this.#depth > MAX_DEPTH) throw new InputError(`the nesting is deeper than the limit of ${MAX_DEPTH} levels.`);
    this.#pass(open, `"${brackets[0]}"`);
    while (this.#token !== close) {
      yield;
      if (this.#token !== close) this.#pass(Token.comma, `"," or "${brackets[1]}"`);
    }
    this.#scanner.scan();
    this.#depth--;
  }

  #pass(token: number, description: string): void {
    if (this.#token !== token) throw this.#expected(description);
    this.#scanner.scan();
  }

  #found(): string {
    return quote(this.text.slice(this.offset, this.offset + Math.min(100, this.#scanner.getTokenLength())));
  }

  #expected(description: string): InputError {
    return new InputError(`expected ${description}, but ${this.#token === Token.end ? "the file is cut short" : `found ${this.#found()}`}.`);
  }
}
