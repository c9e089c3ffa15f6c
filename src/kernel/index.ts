import { KernelFactors, KernelRows } from './matrices.ts';
import * as products from './products.ts';
import * as solve from './solve.ts';
import * as top from './top.ts';
import type { Kernel } from './types.ts';

export const createFactors: Kernel['createFactors'] = (rows, rank) => new KernelFactors(rows, rank);
export const createSparseRows: Kernel['createSparseRows'] = (rowOf, columns, values, rows) =>
  new KernelRows(rowOf, columns, values, rows);
export const solveRows: Kernel['solveRows'] = solve.solveRows;
export const gram: Kernel['gram'] = products.gram;
export const multiply: Kernel['multiply'] = products.multiply;
export const dotPairs: Kernel['dotPairs'] = products.dotPairs;
export const topN: Kernel['topN'] = top.topN;
