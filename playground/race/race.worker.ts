// The pure-JS AIPA never pauses, so it runs in a worker, which the page can end.
import { aipaInJs } from "../../bench/js/aipa.js";

onmessage = ({ data: { values, timeLimit } }: MessageEvent<{ values: Float64Array; timeLimit: number }>) => {
  postMessage(aipaInJs(values, { timeLimit, onProgress: (progress) => postMessage(progress) }));
};
