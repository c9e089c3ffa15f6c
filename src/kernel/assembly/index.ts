// Every task takes (scratch, from, to, …): a thread's working memory and the range of rows to do. The module has no
// static data and no allocator, so that any number of instances can share one memory.
export { descentBytes } from './conjugate';
export { diagonalise } from './eigen';
export { factorPivot, pitchOf, solvePanel, subtractPanel } from './inverse';
export { solveGroups } from './lockstep';
export { nearestBytes, nearestRows } from './nearest';
export { dotQuads } from './pairs';
export { pollRows } from './poll';
export { addRows, addSquares, gramParts, multiplyRows, squaredErrors, transformRows } from './products';
export { fill } from './simd';
export { solveRows } from './solve';
export { topProducts, upperProducts } from './sparse-products';
export { topBytes, topLists } from './top';
export { countColumns, largest, scatterColumns } from './transpose';
export { layOut } from './workspace';
