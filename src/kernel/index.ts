import * as grouping from './grouping.ts';
import * as improve from './improve.ts';
import { KernelFactors } from './matrices.ts';
import * as pairs from './pairs.ts';
import * as products from './products.ts';
import * as solve from './solve.ts';
import * as top from './top.ts';
import type { Kernel } from './types.ts';

export { withRidgeInverse } from './inverse.ts';
export { squaredError, weightedSum } from './products.ts';
export { topProducts } from './sparse-products.ts';

export const createFactors: Kernel['createFactors'] = (rows, rank) => new KernelFactors(rows, rank);
export const createSparseRows: Kernel['createSparseRows'] = grouping.createSparseRows;
export const copySparseRows: Kernel['copySparseRows'] = grouping.copySparseRows;
export const transpose: Kernel['transpose'] = grouping.transpose;
export const solveRows: Kernel['solveRows'] = solve.solveRows;
export const improveRows: Kernel['improveRows'] = improve.improveRows;
export const gram: Kernel['gram'] = products.gram;
export const multiply: Kernel['multiply'] = products.multiply;
export const dotPairs: Kernel['dotPairs'] = pairs.dotPairs;
export const topN: Kernel['topN'] = top.topN;
export { nearestRows, pollRows } from './neighbours.ts';
