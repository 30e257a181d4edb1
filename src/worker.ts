// The entry point of a worker thread. The build embeds it in the library as text.
import { evaluationTasks } from "./dcvc/evaluate.js";
import { fillTask } from "./game/fill.js";
import { payoffTasks } from "./payoff/index.js";
import { aipaTasks } from "./solver/aipa/index.js";
import { levelTask } from "./solver/dp/level.js";
import { functionTasks } from "./solver/function/index.js";
import { graphTasks } from "./solver/graph/tasks.js";
import { pricedTasks } from "./solver/priced/index.js";
import { readTask } from "./wasm/read.js";
import { serve } from "./wasm/serve.js";

serve([fillTask, ...evaluationTasks, ...aipaTasks, ...pricedTasks, ...graphTasks, ...functionTasks, levelTask, readTask, ...payoffTasks]);
