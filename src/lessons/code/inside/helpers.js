/* Runs inside the sandbox, as text. A vector is an array of numbers, and a matrix an array of rows. */
{
  const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
  const isMatrix = (value) => isList(value[0]);

  const needList = (name, value) => {
    if (!isList(value)) throw new TypeError(`${name} needs a vector or a matrix, but got ${String(value)}`);
  };
  const needVector = (name, value) => {
    needList(name, value);
    if (isMatrix(value)) throw new TypeError(`${name} needs a vector, but got a matrix`);
  };
  const needPair = (name, a, b) => {
    needList(name, a);
    needList(name, b);
    if (a.length !== b.length) throw new RangeError(`${name} got the lengths ${a.length} and ${b.length}`);
  };
  const needNumber = (name, value) => {
    if (typeof value !== 'number')
      throw new TypeError(`${name} needs a number, but got ${isList(value) ? 'a list' : String(value)}`);
  };

  const sum = (values) => {
    needVector('sum', values);
    let total = 0;
    for (let at = 0; at < values.length; at++) total += values[at];
    return total;
  };

  const mean = (values) => {
    needVector('mean', values);
    return sum(values) / values.length;
  };

  const range = (count) => {
    needNumber('range', count);
    return Array.from({ length: count }, (_, at) => at);
  };

  const zeros = (rows, columns) => {
    needNumber('zeros', rows);
    return columns === undefined ? new Array(rows).fill(0) : range(rows).map(() => zeros(columns));
  };

  const identity = (size) => {
    const matrix = zeros(size, size);
    for (let at = 0; at < size; at++) matrix[at][at] = 1;
    return matrix;
  };

  const dot = (a, b) => {
    needPair('dot', a, b);
    if (isMatrix(a) || isMatrix(b)) throw new TypeError('dot needs two vectors. For a matrix, use multiply');
    let total = 0;
    for (let at = 0; at < a.length; at++) total += a[at] * b[at];
    return total;
  };

  const add = (a, b) => {
    needPair('add', a, b);
    const deep = isMatrix(a);
    if (deep !== isMatrix(b)) throw new TypeError('add got a vector and a matrix');
    const result = [];
    for (let at = 0; at < a.length; at++) result[at] = deep ? add(a[at], b[at]) : a[at] + b[at];
    return result;
  };

  const scale = (a, factor) => {
    needList('scale, first,', a);
    needNumber('scale, second,', factor);
    const deep = isMatrix(a);
    const result = [];
    for (let at = 0; at < a.length; at++) result[at] = deep ? scale(a[at], factor) : a[at] * factor;
    return result;
  };

  const outer = (a, b) => {
    needVector('outer', a);
    needVector('outer', b);
    const result = [];
    for (let row = 0; row < a.length; row++) {
      const cells = [];
      for (let column = 0; column < b.length; column++) cells[column] = a[row] * b[column];
      result[row] = cells;
    }
    return result;
  };

  const transpose = (matrix) => {
    needList('transpose', matrix);
    if (matrix.length === 0) return [];
    if (!isMatrix(matrix)) throw new TypeError('transpose needs a matrix, but got a vector');
    const result = [];
    for (let column = 0; column < matrix[0].length; column++) {
      const cells = [];
      for (let row = 0; row < matrix.length; row++) cells[row] = matrix[row][column];
      result[column] = cells;
    }
    return result;
  };

  const multiply = (matrix, other) => {
    needList('multiply', matrix);
    needList('multiply', other);
    if (!isMatrix(matrix)) throw new TypeError('multiply needs a matrix first. For two vectors, use dot');
    if (matrix[0].length !== other.length)
      throw new RangeError(
        `multiply needs as many columns first as rows second, but got ${matrix[0].length} and ${other.length}`,
      );
    if (!isMatrix(other)) return matrix.map((row) => dot(row, other));
    const columns = transpose(other);
    return matrix.map((row) => columns.map((column) => dot(row, column)));
  };

  // Gaussian elimination with partial pivoting.
  const solve = (matrix, vector) => {
    needPair('solve', matrix, vector);
    needVector('solve, second,', vector);
    const size = vector.length;
    const rows = matrix.map((row, at) => {
      if (row?.length !== size) throw new TypeError('solve needs a square matrix first');
      return [...row, vector[at]];
    });
    for (let column = 0; column < size; column++) {
      let best = column;
      for (let row = column + 1; row < size; row++)
        if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
      const pivot = rows[best];
      if (Math.abs(pivot[column]) <= 1e-12 * Math.abs(matrix[column][column]))
        throw new RangeError('solve got equations with no single solution: the matrix is singular');
      rows[best] = rows[column];
      rows[column] = pivot;
      for (let row = 0; row < size; row++) {
        if (row === column) continue;
        const cells = rows[row];
        const factor = cells[column] / pivot[column];
        for (let at = column; at <= size; at++) cells[at] -= factor * pivot[at];
      }
    }
    return rows.map((row, at) => row[size] / row[at]);
  };

  Object.assign(globalThis, { sum, mean, range, zeros, identity, dot, add, scale, outer, transpose, multiply, solve });
}
