export type Callable = [name: string, parameters: string, gives: string];

/** What `inside/helpers.js` gives to all code, for the editor's completions and the list beside it. */
export const HELPERS: Callable[] = [
  ['sum', 'v', 'The sum of a vector'],
  ['mean', 'v', 'The mean of a vector'],
  ['range', 'n', '[0, 1, …, n − 1]'],
  ['zeros', 'n, m', 'A matrix of zeros; without m, a vector'],
  ['identity', 'n', 'The matrix with ones on its diagonal'],
  ['dot', 'v, w', 'The dot product of two vectors'],
  ['add', 'a, b', 'The sum of two vectors, or of two matrices'],
  ['scale', 'a, factor', 'A vector or a matrix, times a number'],
  ['outer', 'v, w', 'The matrix that has v[i] * w[j] in row i, column j'],
  ['transpose', 'A', 'The matrix whose rows are the columns of A'],
  ['multiply', 'A, b', 'A matrix times a vector or a matrix'],
  ['solve', 'A, v', 'The vector x for which A x = v'],
];
