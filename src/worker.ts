// The entry point of a worker thread. The build embeds it in the library as text.
import { evaluationTasks } from "./dcvc/evaluate.js";
import { fillTask } from "./game/fill.js";
import { payoffTasks } from "./payoff/index.js";
import { aipaTasks } from "./solver/aipa/index.js";
import { levelTask } from "./solver/dp/level.js";
import { functionTasks } from "./solver/function/index.js";
import { graphTasks } from "./solver/graph/tasks.js";
import { listScanTask } from "./solver/priced/forms/list.js";
import { scanTask } from "./solver/priced/scans/scan.js";
import { searchTask } from "./solver/priced/search/task.js";
import { readTask } from "./wasm/read.js";
import { serve } from "./wasm/serve.js";

serve([fillTask, ...evaluationTasks, ...aipaTasks, scanTask, listScanTask, searchTask, ...graphTasks, ...functionTasks, levelTask, readTask, ...payoffTasks]);
