// One node of the priced search: scan, price again, search, and scan again, until its bound meets the best structure.
//
//   1. While the prices move, each pass gets a short search, since prices need not be the best to give a proof.
//   2. Once they have settled, the search goes on for as long as it needs, with another scan whenever candidates run short.
//   3. But if sizes explain most of the gap, the LP first learns which sizes fit together, and prices again.
//   4. And if the search stalls while a cut or a branch would lower the bound by about as much, the node gives way (turn.ts).
import { roundDown } from "../../numeric/grain.js";
import { load } from "../../wasm/load.js";
import type { Run } from "../run/run.js";
import type { Branching } from "./branching.js";
import { sizeCut } from "./cuts/size-cut.js";
import type { Weightings } from "./cuts/weights.js";
import type { Catalog } from "./forms/catalog.js";
import { complete } from "./heuristics/completion.js";
import { dive } from "./heuristics/dive.js";
import type { ColumnGeneration } from "./prices/column-generation.js";
import { Pass } from "./prices/pass.js";
import { estimateLimits, reprice } from "./prices/reprice.js";
import type { Query } from "./scans/query.js";
import { RECORD } from "./scans/records.js";
import { type Allowance, type Proof, searchInRounds, type Want } from "./search/rounds.js";
import { CandidateSearch } from "./search/search.js";
import { stallWork, Turn } from "./turn.js";

/** The most coalitions of each size that a scan keeps, where the rest can be looked up. */
export const MAX_KEEP = 2 ** 16;
export const KEEP_GROWTH = 8;
/** Work is in rough nanoseconds. This is what one candidate costs to collect and lay out. */
export const CANDIDATE_COST = 300;
/** A scan that costs less than this is cheaper than a try at the search. */
const CHEAP_SCAN = 1e6;
/** Prices that still move after this many passes are searched as they are. */
const MAX_PASSES = 200;
/** The search's patience starts to run after this many passes at the latest. */
const SETTLING_PASSES = 8;
const MAX_DEPTH = 24;

/** Few games ever need a cut or a branch. */
const importBranching = (): Promise<typeof import("./branching.js")> => import("./branching.js");

/** What all nodes of a search share. */
export interface Context {
  readonly catalog: Catalog;
  readonly run: Run;
  /** How many coalitions of each size a node's first scan keeps. */
  readonly firstKeep: number;
  startPatience(): void;
  halted(): boolean;
}

/** Runs the heuristics and then the rounds. With `leads`, the large coalitions of that pass are completed first. */
export async function searchPass(pass: Pass, { catalog, run }: Context, halted: () => boolean, allowance: Allowance, leads?: Pass): Promise<Want> {
  if (halted()) return "better-prices";
  const search = new CandidateSearch(pass, catalog, run, halted);
  try {
    if (!run.tuning.noHeuristics) await dive(search);
    if (leads && catalog.values) await complete(search, leads, allowance.effort);
    return await searchInRounds(search, allowance);
  } finally {
    search.release();
  }
}

export class PricedNode implements Proof {
  /** The latest pass. */
  pass: Pass | undefined;
  #pricing: ColumnGeneration;
  /** What to scan for next, or undefined to go on with the latest pass. */
  #query: Query | undefined;
  #passes = 0;
  #keep: number;
  /** Whether the last scan was free to keep the most it can. Only that leaves nothing more to scan for. */
  #widest = false;
  #report: (bound: number) => void = () => {};
  /** Made after the first pass. */
  #turn!: Turn;
  /** Set when the node gives way: to its children, or to itself at a later turn. */
  #successors: PricedNode[] | undefined;

  constructor(
    readonly context: Context,
    pricing: ColumnGeneration,
    firstQuery: Query,
    public bound = Infinity,
    readonly inherited: { depth: number; weightings: Weightings } = { depth: 0, weightings: { sets: [], weights: [] } },
  ) {
    this.#pricing = pricing;
    this.#query = firstQuery;
    this.#keep = context.firstKeep;
  }

  /** Resolves with the nodes that are left to do, which are none once it is closed, or with null if the search was halted. */
  async expand(report: (bound: number) => void): Promise<PricedNode[] | null> {
    this.#report = report;
    this.#successors = undefined;
    while (!this.#closed && !this.#successors) {
      if (this.#query && !(await this.#scan(this.#query))) return null;
      if (!this.#halted()) this.#query = await this.#follow(this.pass!);
      if (this.context.halted()) return null;
    }
    const successors = this.#closed ? [] : this.#successors!;
    if (!successors.includes(this)) this.#pricing.master.release();
    return successors;
  }

  // ---- The steps after a pass

  async #scan(query: Query): Promise<boolean> {
    const pass = await this.#pricing.scan(query);
    if (!pass) return false;
    this.pass = pass;
    if (this.#passes++ === 0) this.#turn = new Turn(this.inherited.depth < MAX_DEPTH ? stallWork(this.context.catalog, query, this.context.run) : Infinity, this.context.run);
    this.tighten(this.#pricing.boundOf(pass));
    return true;
  }

  /** Resolves with what to scan for next, unless the node has ended or gives way. */
  async #follow(pass: Pass): Promise<Query | undefined> {
    const gain = await this.#reprice(pass);
    const scanCost = this.context.catalog.cost(estimateLimits(this.#latestQuery(), pass));
    if (gain === 0 && this.#wantsSizeCut(pass)) return this.#addSizeCut(pass, scanCost);
    const want = this.#isWorthATry(gain, scanCost) ? await this.#tryToProve(pass, gain, scanCost) : "better-prices";
    if (want === "more-candidates" && !this.#halted() && (await this.allow(this.#rescanCost(pass, scanCost))) > 0) this.spend(this.#rescanCost(pass, scanCost));
    return this.#halted() || this.#successors ? undefined : this.#nextQuery(pass, gain, want);
  }

  /** Resolves with how far new prices may yet lower the bound. With 0, they have settled. */
  async #reprice(pass: Pass): Promise<number> {
    const pricing = this.#pricing;
    const gain = this.#passes >= MAX_PASSES ? 0 : (await pricing.improve(pass)) || (pricing.survey.grain === undefined ? 0 : Infinity);
    if (gain === 0 || this.#passes >= SETTLING_PASSES) this.context.startPatience();
    return gain;
  }

  #wantsSizeCut(pass: Pass): boolean {
    const { rules, sizeCut: present } = this.#pricing.relaxation;
    return !present && !pass.unassigned && rules.minCoalitions === 0 && rules.maxCoalitions === pass.agents && sizeCut(pass, this.context.run.cutoff) !== undefined;
  }

  /** Gives the LP the integer-partition bound, unless a short search makes that needless. */
  async #addSizeCut(pass: Pass, scanCost: number): Promise<Query | undefined> {
    const { run } = this.context;
    await this.#search(pass, { effort: run.tuning.alwaysCut ? 0 : Math.max(CHEAP_SCAN, 2 * scanCost), proof: this });
    if (this.#halted()) return undefined;
    const cut = sizeCut(pass, run.cutoff);
    if (cut) {
      run.count("cuts");
      const pricing = this.#pricing;
      this.#pricing = await pricing.tightened({ sizeCut: cut }, pass);
      this.#turn.trials = undefined;
      pricing.master.release();
    }
    return this.#latestQuery();
  }

  /** Where scans are cheap, moving prices are searched only for a first structure, and ever more rarely. */
  #isWorthATry(gain: number, scanCost: number): boolean {
    const { best, tuning } = this.context.run;
    return gain === 0 || scanCost > CHEAP_SCAN || (!best && Number.isInteger(Math.log2(this.#passes))) || tuning.alwaysSample === true;
  }

  /** The search gets part of the cost of another scan, and less if the prices have moved by much of the gap. */
  async #tryToProve(pass: Pass, gain: number, scanCost: number): Promise<Want> {
    const { run } = this.context;
    const moved = 4 * gain >= pass.ceiling - run.cutoff;
    if (moved && !run.tuning.noHeuristics) {
      // Under the new prices the records lead straight to a good structure, though to no proof.
      const query = this.#latestQuery();
      await this.#search(new Pass(query, reprice(pass, query), pass.unassigned), { effort: scanCost / 16 }, pass);
    }
    const rescanCost = this.#widest || run.tuning.neverRescan ? Infinity : this.#rescanCost(pass, scanCost);
    return this.#search(pass, { effort: scanCost / (moved ? 16 : 2), finalEffort: scanCost / 2, gain, rescanCost, proof: this });
  }

  #rescanCost({ records }: Pass, scanCost: number): number {
    return scanCost + KEEP_GROWTH * CANDIDATE_COST * (records.length / RECORD);
  }

  #nextQuery(pass: Pass, gain: number, want: Want): Query {
    const { catalog, run } = this.context;
    const grow = want === "more-candidates";
    this.#widest = grow && catalog.values !== undefined && this.#keep >= MAX_KEEP;
    if (grow) this.#keep = Math.min(catalog.values ? MAX_KEEP : Infinity, this.#keep * KEEP_GROWTH);
    const query = gain === 0 ? { ...pass.filterFor(run.cutoff), keep: this.#keep } : this.#latestQuery();
    return this.#widest || !catalog.sample ? query : estimateLimits(query, pass, grow);
  }

  #latestQuery(pricing = this.#pricing, keep = this.#keep): Query {
    const { cutoff, grain } = this.context.run;
    return pricing.query(keep, cutoff - grain);
  }

  #search(pass: Pass, allowance: Allowance, leads?: Pass): Promise<Want> {
    return searchPass(pass, this.context, () => this.#halted(), allowance, leads);
  }

  get #closed(): boolean {
    return this.ceiling <= this.context.run.cutoff;
  }

  #halted(): boolean {
    return this.context.halted() || this.#closed || this.#successors !== undefined;
  }

  // ---- What the rounds report, and when the node gives way

  get ceiling(): number {
    return roundDown(this.bound, this.context.run.grain);
  }

  tighten(ceiling: number): void {
    if (ceiling < this.bound) this.#report((this.bound = ceiling));
  }

  settle(): void {
    this.context.startPatience();
  }

  spend(work: number): void {
    this.#turn.spent += work;
  }

  async allow(expected: number): Promise<number> {
    if (this.#turn.isOver(this.ceiling)) {
      this.#successors = [this];
      return 0;
    }
    const pass = this.pass!;
    const verdict = await this.#turn.review(expected, pass.ceiling - this.bound, async () => {
      const { BranchingTrials } = await load(importBranching);
      return new BranchingTrials(this.#pricing, pass, this.inherited.weightings);
    });
    if (typeof verdict === "number") return verdict;
    this.#successors = this.#childrenOf(verdict);
    return 0;
  }

  #childrenOf({ kind, children }: Branching): PricedNode[] {
    const { context } = this;
    const inherited = { depth: this.inherited.depth + 1, weightings: this.#turn.trials!.weightings };
    context.run.count(kind);
    return children.map((pricing) => {
      const query = estimateLimits(this.#latestQuery(pricing, context.firstKeep), context.catalog.sample && this.pass);
      return new PricedNode(context, pricing, query, this.bound, inherited);
    });
  }
}
