export { Chance } from "../game/chance.js";
