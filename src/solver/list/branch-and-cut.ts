// Searches one connected problem: the root's LP, a dive, cuts, and then the tree.
import type { Basis } from "../branch/master.js";
import type { TreeNode } from "../branch/node-queue.js";
import { searchTree } from "../branch/tree.js";
import { findCliqueCuts } from "./cliques.js";
import { findRemainderCuts } from "./cuts.js";
import type { Effort, Rival } from "./effort.js";
import { Heuristics, isFractional, offerGreedily } from "./heuristics.js";
import { type Goal, indicesWhere, type Problem, restrict, type Search } from "./problem.js";
import { Relaxation } from "./relaxation.js";
import { closedBy, type Split, Splitter } from "./splits.js";

/** The search starts afresh once slack leaves only this part of the columns: before the tree, and within it. */
const RESTART = { atRoot: 0.5, inTree: 0.2 };
const MAX_CUT_ROUNDS = 100;
/** Cutting ends after so many rounds in a row that each close less than this part of the gap. */
const STALL = { rounds: 4, part: 0.01 };
/** The open nodes may hold about this much, or a quarter of the memory limit. */
const TREE_BYTES = 2 ** 28;
const RIVAL_GROWTH = 4;
/** For each agent: the columns from which cores take the place of a dive, and the columns of the first core. */
const MANY_COLUMNS = 50;
const FIRST_CORE = 6;
const CORE_GROWTH = 4;
/** A core gets this many times the work so far. */
const CORE_WORK = 2;

/** A node closes columns, beside those that its ancestors close. */
interface Node {
  parent?: Node;
  depth: number;
  split?: Split;
  joined?: boolean;
  /** Known once the node has been visited. */
  closed?: Int32Array;
  /** The parent's. */
  basis?: Basis;
}

class BranchAndCut {
  readonly #lp: Relaxation;
  readonly #heuristics: Heuristics;
  readonly #splitter: Splitter;
  readonly #firstWork: number;
  /** The work at which each rival gets its next try. */
  readonly #turns: Map<Rival, number>;
  readonly #beside: Promise<void>[] = [];
  /** What the root's prices prove, which rules out more columns whenever the cutoff rises. */
  #root: { bound: number; slacks: Float64Array; prices: Float64Array } | undefined;
  /** The node whose columns are closed now. */
  #current: Node = { depth: 0, closed: new Int32Array() };
  #ceiling = Infinity;
  #ended = false;
  #restarts = false;
  #failure: { error: unknown } | undefined;
  #rootWork = 0;
  #lastFloor = -Infinity;
  #cutsHelp = false;

  constructor(
    readonly problem: Problem,
    goal: Goal,
    readonly effort: Effort,
    readonly searchProblem: Search,
  ) {
    this.#firstWork = effort.work;
    this.#turns = new Map(effort.rivals.map((rival) => [rival, rival.after]));
    this.#lp = new Relaxation(problem, {
      get cutoff() {
        return goal.cutoff;
      },
      offer: (entries) => goal.offer(entries),
      tighten: (ceiling) => goal.tighten((this.#ceiling = Math.min(this.#ceiling, ceiling))),
      stopped: () => this.#ended || this.#ceiling <= goal.cutoff || goal.stopped(),
    }, effort);
    this.#heuristics = new Heuristics(this.#lp);
    this.#splitter = new Splitter(this.#lp);
  }

  async search(): Promise<Problem | undefined> {
    try {
      if (await this.#solveRoot()) await this.#searchTree();
    } finally {
      this.#ended = true;
      await Promise.all(this.#beside);
      this.#lp.release();
    }
    if (this.#failure) throw this.#failure.error;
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

  /** Resolves with whether a tree is needed. */
  async #solveRoot(): Promise<boolean> {
    const lp = this.#lp;
    const { noHeuristics } = this.effort.tuning;
    await lp.prepare();
    lp.goal.tighten(lp.bound);
    this.#heuristics.round([], true);
    if (!(await this.#priceRoot())) return false;
    if (!noHeuristics) {
      if (this.problem.scores.length < MANY_COLUMNS * this.problem.agents) await this.#heuristics.dive();
      else if (!(await this.#searchCores())) return false;
      if (this.#wantsRestart(RESTART.atRoot) || !(await this.#priceRoot())) return false;
    }
    const uncut = lp.bound;
    for (let round = 0, stalled = 0; round < MAX_CUT_ROUNDS && stalled < STALL.rounds; round++) {
      const before = lp.bound;
      if (!this.#addCuts()) break;
      if (!(await this.#priceRoot())) return false;
      stalled = before - lp.bound > STALL.part * Math.min(uncut - lp.floor, Math.abs(uncut)) ? 0 : stalled + 1;
    }
    this.#cutsHelp = uncut - lp.bound > lp.bound - lp.floor;
    if (lp.master.rows > this.problem.agents + 1) lp.master.addRows([]);
    this.#rootWork = this.#work;
    return true;
  }

  /**
   * Where columns are many, those of least slack hold a good solution, whose cutoff rules out most of the others. So ever
   * larger cores of them are searched for a while. Resolves with whether there is more to do here.
   */
  async #searchCores(): Promise<boolean> {
    const { problem, effort } = this;
    const lp = this.#lp;
    const { slacks, prices } = this.#root ?? {};
    if (!slacks) return true;
    for (let size = FIRST_CORE * problem.agents; size < problem.scores.length / CORE_GROWTH; size *= CORE_GROWTH) {
      const limit = effort.work + CORE_WORK * this.#work;
      const core = this.#heuristics.core(slacks, size);
      await this.searchProblem(restrict(problem, core, prices), {
        get cutoff() {
          return lp.goal.cutoff;
        },
        offer: lp.goal.offer,
        tighten() {},
        stopped: () => effort.work > limit || lp.goal.stopped(),
      });
      if (this.#wantsRestart(RESTART.inTree)) return false;
      if (effort.work > limit) break;
    }
    return true;
  }

  #addCuts(): boolean {
    const lp = this.#lp;
    const support = lp.master.support();
    if (!support.some(isFractional)) return false;
    const working = lp.master.workingColumns();
    const cuts = [...findRemainderCuts(lp, support, working), ...findCliqueCuts(lp, support, working)];
    const added = cuts.length > 0 ? lp.master.addRows(cuts) : 0;
    this.effort.count("cuts", added);
    return cuts.length > 0;
  }

  /** Solves the root's LP and closes columns by its slacks. Resolves with whether there is more to do here. */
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

  #wantsRestart(part: number): boolean {
    const lp = this.#lp;
    if (this.#root && this.#root.bound <= lp.floor) lp.goal.tighten(-Infinity);
    if (lp.stopped()) return true;
    // Cuts would have to be found again, and a rival would lose its work.
    if (this.effort.tuning.noListing || this.#beside.length > 0) return false;
    const hasCuts = lp.master.rows > this.problem.agents + 1;
    return (this.#restarts = this.#survivors().length <= (hasCuts ? Math.min(part, RESTART.inTree) : part) * this.problem.scores.length);
  }

  async #callRivals(): Promise<void> {
    for (const [rival, turn] of this.#turns) {
      if (this.#work < turn || this.problem.agents > rival.maxAgents || this.problem.maxCoalitions === 0 || this.#lp.stopped()) continue;
      this.#turns.set(rival, rival.beside ? Infinity : RIVAL_GROWTH * this.#work);
      const attempt = rival.solve(this.#remainder(), this.#lp.goal, this.#work);
      if (!rival.beside) await attempt;
      else this.#beside.push(attempt.catch((error: unknown) => void ((this.#failure = { error }), (this.#ended = true))));
    }
  }

  async #searchTree(): Promise<void> {
    const lp = this.#lp;
    const nodeBytes = this.problem.scores.length + 8 * lp.master.rows + 300;
    const maxOpen = Math.ceil(Math.min(TREE_BYTES, this.effort.maxMemory / 4) / nodeBytes);
    await searchTree({ bound: lp.bound, state: this.#current }, (node, tighten) => this.#expand(node, tighten), lp.goal, { maxOpen });
  }

  /** Opens and closes columns to get from the current node to this one. */
  #moveTo(node: Node): void {
    const lp = this.#lp;
    const path: Node[] = [];
    if (node.basis && node.parent !== this.#current) lp.master.restore(node.basis);
    node.basis = undefined;
    for (let from = this.#current, to = node; from !== to; ) {
      if (from.depth >= to.depth) {
        lp.reopen(from.closed!);
        from = from.parent!;
      } else {
        path.push(to);
        to = to.parent!;
      }
    }
    for (const step of path.reverse()) {
      if (step.closed) lp.close(step.closed);
      else step.closed = new Int32Array(lp.close(closedBy(lp, step.split!, step.joined!)));
    }
    this.#current = node;
  }

  async #expand({ state: node, bound }: TreeNode<Node>, tighten: (bound: number) => void): Promise<{ bound: number; state: Node }[] | null> {
    const lp = this.#lp;
    const { master } = lp;
    if (lp.floor > this.#lastFloor && this.#work < 16 * this.#rootWork && this.#wantsRestart(RESTART.inTree)) return null;
    this.#lastFloor = lp.floor;
    await this.#callRivals();
    this.effort.count("nodes", 1);
    this.#moveTo(node);
    if (!(await lp.solve())) return null;
    if (this.#cutsHelp && !lp.closed && this.#addCuts() && !(await lp.solve())) return null;
    const support = master.support();
    if (!lp.closed) this.#heuristics.round(support);
    if (lp.closed) return [];
    tighten(lp.bound);
    const bySlack = lp.closeBySlack();
    const closed = new Int32Array(node.closed!.length + bySlack.length);
    closed.set(node.closed!);
    closed.set(bySlack, node.closed!.length);
    node.closed = closed;

    master.gather();
    const basis = master.save();
    const choice = this.#splitter.choose(support);
    if (!choice) {
      // No two open columns conflict, so they are the node's only solution, if it has one.
      offerGreedily(lp, indicesWhere(master.open.length, (column) => master.open[column]));
      return [];
    }
    return [choice.joined, !choice.joined].map((joined) => ({
      bound: Math.min(bound, lp.bound),
      state: { parent: node, depth: node.depth + 1, split: choice.split, joined, basis },
    }));
  }
}

/** Resolves with a much smaller problem that holds every solution that still matters, if the search is to go on with that. */
export function branchAndCut(problem: Problem, goal: Goal, effort: Effort, searchProblem: Search): Promise<Problem | undefined> {
  return new BranchAndCut(problem, goal, effort, searchProblem).search();
}
