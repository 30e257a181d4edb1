// Searches one connected problem: the root's LP, a dive, cuts, and then the tree.
import { sumUp } from "../../../numeric/sum.js";
import type { TreeNode } from "../../tree/node-queue.js";
import { type Expand, searchTree } from "../../tree/search.js";
import type { Effort } from "../effort.js";
import { Heuristics, offerGreedily } from "../heuristics/from-lp.js";
import { Neighbourhoods } from "../heuristics/neighbourhoods.js";
import { findCliqueCuts } from "../lp/clique-cuts.js";
import { isFractional } from "../lp/master.js";
import { Relaxation } from "../lp/relaxation.js";
import { findRemainderCuts } from "../lp/remainder-cuts.js";
import { type Goal, indicesWhere, type Problem, restrict, type Search } from "../problem.js";
import { Rivalry } from "../rivals/rivalry.js";
import { moveBetween, type Node } from "./nodes.js";
import { Splitter } from "./splits.js";

/** The search starts afresh once slack leaves only this part of the columns: before the tree, and within it. */
const RESTART = { atRoot: 0.5, inTree: 0.2 };
/** A tree that has cost more than this many times its root is kept. */
const YOUNG_TREE = 16;
/**
 * The tree without cuts gets so many times the root's work, or so many rough nanoseconds. If its bound then has closed a part
 * of the gap, it goes on for so many times as long, within a limit.
 */
const SHORT_TREE = { roots: 2, least: 1e7, part: 0.04, longer: 6, most: 4e8 };
const MAX_CUT_ROUNDS = 100;
/** Cutting ends after so many rounds in a row that each close less than this part of the gap. */
const STALL = { rounds: 3, part: 0.02 };
/** Every node looks for cuts if those of the root close this part of its gap. */
const CUTS_HELP = 0.75;
/** The open nodes may hold about this much, or a quarter of the memory limit. */
const TREE_BYTES = 2 ** 28;
/** For each agent: the columns from which shortlists take the place of a dive, and the columns of the first shortlist. */
const MANY_COLUMNS = 100;
const FIRST_SHORTLIST = 6;
const SHORTLIST_GROWTH = 4;
/** A shortlist gets this many times the work so far. */
const SHORTLIST_WORK = 2;

class BranchAndCut {
  readonly #lp: Relaxation;
  readonly #heuristics: Heuristics;
  readonly #neighbourhoods: Neighbourhoods;
  readonly #splitter: Splitter;
  readonly #firstWork: number;
  readonly #rivalry: Rivalry;
  /** What the root's prices prove, which rules out more columns whenever the cutoff rises. */
  #root: { bound: number; slacks: Float64Array; prices: Float64Array } | undefined;
  /** The node whose columns are closed now. */
  #current: Node = { depth: 0, closed: [] };
  #ceiling = Infinity;
  #ended = false;
  #restarts = false;
  #rootWork = 0;
  #lastFloor = -Infinity;
  #cutsHelp = false;

  constructor(
    readonly problem: Problem,
    goal: Goal,
    readonly effort: Effort,
    search: Search,
  ) {
    this.#firstWork = effort.work;
    this.#rivalry = new Rivalry(effort.rivals, problem);
    this.#lp = new Relaxation(problem, {
      get cutoff() {
        return goal.cutoff;
      },
      offer: (entries) => {
        if (sumUp(entries.map(effort.scoreOf)) > goal.cutoff) this.#neighbourhoods.best = entries;
        goal.offer(entries);
      },
      tighten: (ceiling) => goal.tighten((this.#ceiling = Math.min(this.#ceiling, ceiling))),
      stopped: () => this.#ended || this.#ceiling <= goal.cutoff || goal.stopped(),
    }, effort);
    this.#heuristics = new Heuristics(this.#lp);
    this.#neighbourhoods = new Neighbourhoods(this.#lp, search);
    this.#splitter = new Splitter(this.#lp);
  }

  async search(): Promise<Problem | undefined> {
    try {
      if ((await this.#solveRoot()) && (await this.#tryShortTree()) && (await this.#cutRoot())) await this.#searchTree(() => true);
    } finally {
      this.#ended = true;
      this.#lp.release();
      await this.#rivalry.end();
    }
    return this.#restarts ? this.#remainder() : undefined;
  }

  get #work(): number {
    return this.effort.work - this.#firstWork;
  }

  /** The columns that the root's prices do not rule out. */
  #survivors(): Int32Array {
    const root = this.#root;
    const gap = root ? root.bound - this.#lp.floor : Infinity;
    return indicesWhere(this.problem.scores.length, (column) => !(root && root.slacks[column] >= gap));
  }

  #remainder(): Problem {
    return restrict(this.problem, this.#survivors(), this.#root?.prices);
  }

  // ---- The root. Each step resolves with whether there is more to do.

  async #solveRoot(): Promise<boolean> {
    const lp = this.#lp;
    const { noHeuristics } = this.effort.tuning;
    await lp.prepare();
    lp.goal.tighten(lp.bound);
    this.#heuristics.round([], true);
    if (!(await this.#priceRoot())) return false;
    if (noHeuristics) return true;
    if (this.problem.scores.length < MANY_COLUMNS * this.problem.agents) await this.#heuristics.dive();
    else if (!(await this.#searchShortlists())) return false;
    return !this.#wantsRestart(RESTART.atRoot) && this.#priceRoot();
  }

  /** Most trees are so small that cuts would cost more than they save. */
  async #tryShortTree(): Promise<boolean> {
    if (this.effort.tuning.alwaysCut) return true;
    const root = this.#current;
    const basis = this.#lp.master.save();
    const { bound } = this.#lp;
    const started = this.#work;
    const work = Math.max(SHORT_TREE.least, SHORT_TREE.roots * started);
    const gains = (): boolean => bound - this.#ceiling > SHORT_TREE.part * (bound - this.#lp.floor);
    await this.#searchTree(() => this.#work - started < Math.min(SHORT_TREE.most, gains() ? SHORT_TREE.longer * work : work));
    if (this.#restarts || this.#lp.stopped()) return false;
    this.#moveTo(root);
    this.#lp.master.restore(basis);
    return this.#priceRoot();
  }

  async #cutRoot(): Promise<boolean> {
    const lp = this.#lp;
    const uncut = lp.bound;
    for (let round = 0, stalled = 0; round < MAX_CUT_ROUNDS && stalled < STALL.rounds; round++) {
      const before = lp.bound;
      if (!this.#addCuts()) break;
      if (!(await this.#priceRoot())) return false;
      stalled = before - lp.bound > STALL.part * Math.min(uncut - lp.floor, Math.abs(uncut)) ? 0 : stalled + 1;
    }
    this.#cutsHelp = uncut - lp.bound > (lp.goal.cutoff > -Infinity ? CUTS_HELP * (uncut - lp.floor) : 0);
    if (lp.master.rows > this.problem.agents + 1) lp.master.addRows([]);
    return true;
  }

  /**
   * Where columns are many, those of least slack hold a good solution, whose cutoff rules out most of the others. So ever
   * larger shortlists of them are searched for a while.
   */
  async #searchShortlists(): Promise<boolean> {
    const { agents, scores } = this.problem;
    const lp = this.#lp;
    for (let size = FIRST_SHORTLIST * agents; this.#root && size < scores.length / SHORTLIST_GROWTH; size *= SHORTLIST_GROWTH) {
      const before = lp.goal.cutoff;
      const finished = await this.#neighbourhoods.searchShortlist(this.#root.slacks, size, SHORTLIST_WORK * this.#work);
      if (this.#wantsRestart(RESTART.inTree)) return false;
      if (!finished || (before > -Infinity && before === lp.goal.cutoff)) break;
    }
    return true;
  }

  /** Returns whether the LP has to be solved again. */
  #addCuts(): boolean {
    const lp = this.#lp;
    const support = lp.master.support();
    if (!support.some(isFractional)) return false;
    const working = lp.master.workingColumns();
    const cuts = [...findRemainderCuts(lp, support, working), ...findCliqueCuts(lp, support, working)];
    if (cuts.length > 0) this.effort.count("cuts", lp.master.addRows(cuts));
    return cuts.length > 0;
  }

  /** Solves the root's LP and closes columns by its slacks. */
  async #priceRoot(): Promise<boolean> {
    const lp = this.#lp;
    const { master, goal } = lp;
    const solved = await lp.solve((long) => {
      goal.tighten(lp.closed ? -Infinity : lp.bound);
      if (!long) return undefined;
      this.#heuristics.round([], true);
      return this.#callRivals();
    });
    if (!solved || lp.closed) return false;
    this.#heuristics.round(master.support(), true);
    if (lp.closed) goal.tighten(-Infinity);
    if (lp.stopped()) return false;
    if (lp.bound === Infinity) return true;
    lp.closeBySlack();
    const slacks = master.slacks.map((slack, column) => (master.open[column] ? slack : Infinity));
    this.#root = { bound: lp.bound, slacks, prices: master.prices.slice(0, this.problem.agents) };
    return !this.#wantsRestart(RESTART.atRoot);
  }

  /** Whether to leave this search: for the remainder, or because it has ended. */
  #wantsRestart(part: number): boolean {
    const lp = this.#lp;
    if (this.#root && this.#root.bound <= lp.floor) lp.goal.tighten(-Infinity);
    if (lp.stopped()) return true;
    // A rival would lose its work, and cuts have to be found again.
    if (this.effort.tuning.noListing || this.#rivalry.isRacing) return false;
    const hasCuts = lp.master.rows > this.problem.agents + 1;
    return (this.#restarts = this.#survivors().length <= (hasCuts ? Math.min(part, RESTART.inTree) : part) * this.problem.scores.length);
  }

  #callRivals(): Promise<void> {
    return this.#rivalry.call(this.#work, this.#lp.goal, () => this.#remainder());
  }

  // ---- The tree

  async #searchTree(goesOn: () => boolean): Promise<void> {
    const lp = this.#lp;
    this.#rootWork = this.#work;
    const nodeBytes = this.problem.scores.length + 8 * lp.master.rows + 300;
    const maxOpen = Math.ceil(Math.min(TREE_BYTES, this.effort.maxMemory / 4) / nodeBytes);
    const expand: Expand<Node> = async (node, tighten) => (goesOn() ? this.#expand(node, tighten) : null);
    await searchTree({ bound: lp.bound, state: this.#current }, expand, lp.goal, { maxOpen });
  }

  #moveTo(node: Node): void {
    moveBetween(this.#lp, this.#current, node);
    this.#current = node;
  }

  async #expand({ state: node }: TreeNode<Node>, tighten: (bound: number) => void): Promise<{ bound: number; state: Node }[] | null> {
    const lp = this.#lp;
    const { master } = lp;
    if (lp.floor > this.#lastFloor && this.#work < YOUNG_TREE * this.#rootWork && this.#wantsRestart(RESTART.inTree)) return null;
    this.#lastFloor = lp.floor;
    await this.#callRivals();
    this.effort.count("nodes", 1);
    this.#moveTo(node);
    if (!(await lp.solve())) return null;
    if (this.#cutsHelp && !lp.closed && this.#addCuts() && !(await lp.solve())) return null;
    const support = master.support();
    if (!lp.closed) this.#heuristics.round(support);
    if (!lp.closed) await this.#neighbourhoods.improve(support);
    if (lp.closed) return [];
    tighten(lp.bound);
    node.closed.push(lp.closeBySlack());

    master.gather();
    const basis = master.save();
    const choice = this.#splitter.choose(support);
    if (!choice) {
      // No two open columns conflict, so they are the node's only solution, if it has one.
      offerGreedily(lp, indicesWhere(master.open.length, (column) => master.open[column]));
      return [];
    }
    return [choice.joined, !choice.joined].map((joined) => ({
      bound: lp.bound,
      state: { parent: node, depth: node.depth + 1, closed: [], origin: { split: choice.split, joined, basis } },
    }));
  }
}

/** Resolves with a much smaller problem that holds every solution that still matters, if the search is to go on with that. */
export function branchAndCut(problem: Problem, goal: Goal, effort: Effort, search: Search): Promise<Problem | undefined> {
  return new BranchAndCut(problem, goal, effort, search).search();
}
