// The algorithms of Sandholm et al. and of Dang and Jennings: exhaustive search in stages, on AIPA's kernels.
import { offerIfBetter, searchSubspaces } from "../solver/aipa/search.js";
import { bestSurveyed, isSurveyed, surveyGame } from "../solver/aipa/survey.js";
import type { Algorithm } from "../solver/run/options.js";
import { dangJenningsStages, sandholmStages, type Stage } from "./stages.js";

function staged(name: string, stagesFor: (agents: number) => Stage[]): Algorithm {
  return {
    name,
    honours: [],
    async search(game, run) {
      const survey = await surveyGame(game, run);
      if (!survey) return;
      const { table, tallies } = survey;
      const guaranteed = tallies.slice(1).every(({ least }) => least >= 0);
      for (const { subspaces, ratio } of stagesFor(game.agents)) {
        for (const sizes of subspaces.filter(isSurveyed)) {
          const masks = bestSurveyed(survey, sizes);
          if (masks) offerIfBetter(masks, table, run);
        }
        const queue = subspaces.filter((sizes) => !isSurveyed(sizes));
        let unfinished = queue.length;
        await searchSubspaces({
          table,
          maxima: tallies.map(() => Infinity),
          queue,
          threads: run.threadsFor(4 ** game.agents),
          bar: () => run.cutoff,
          onFinished: () => unfinished--,
        }, run);
        if (unfinished > 0) return;
        run.count("stages");
        if (ratio === 1) run.exhaust();
        else if (guaranteed) run.tighten(ratio * run.cutoff);
      }
    },
  };
}

/** Sandholm et al. (1999). Until it ends, it has a bound only if no score is negative and no coalition forbidden. */
export const sandholm: Algorithm = staged("sandholm", sandholmStages);

/** Dang and Jennings (2004). Until it ends, it has a bound only if no score is negative and no coalition forbidden. */
export const dangJennings: Algorithm = staged("dang-jennings", dangJenningsStages);
