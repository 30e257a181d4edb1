// Old names, until their users have moved.
export { estimateLimits as narrow, reprice, slacksUnder } from "./reprice.js";
