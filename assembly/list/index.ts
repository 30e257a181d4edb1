export { listBound, listCloseBySlack, listPrices } from "./bound";
export { listEstimatePrices } from "./estimate";
export { listLayOut, listRegion } from "./layout";
export { listGather, listObjective, listPerturb, listPivot, listPivots, listRestore, listSave, listStart, listWork } from "./simplex";
