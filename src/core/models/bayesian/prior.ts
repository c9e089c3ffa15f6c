import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { createFactors, createSparseRows, gram, multiply } from '../../../kernel/index.ts';
import type { Factors } from '../../../kernel/types.ts';
import type { Random } from '../../random.ts';
import { inKernel } from '../dense.ts';
import type { Dense } from '../model.ts';

/** Marsaglia and Tsang's method, for a shape of 1 or more. The rate is 1. */
export function drawGamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const x = random.gaussian();
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.next()) < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}

const symmetric = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
const lowerRoot = (matrix: Matrix): Matrix => new CholeskyDecomposition(symmetric(matrix)).lowerTriangularMatrix;
const matrixOf = (rows: number, columns: number, entry: (row: number, column: number) => number): Matrix =>
  new Matrix(
    Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => entry(row, column))),
  );

/** R, where R Rᵀ is a draw from Wishart(scatter⁻¹, degrees): Bartlett's decomposition. */
function drawWishartRoot(scatter: Matrix, degrees: number, random: Random): Matrix {
  const bartlett = matrixOf(scatter.rows, scatter.rows, (row, column) => {
    if (row === column) return Math.sqrt(2 * drawGamma((degrees - row) / 2, random));
    return row > column ? random.gaussian() : 0;
  });
  return inverse(lowerRoot(scatter)).transpose().mmul(bartlett);
}

/** Each row is normal, with mean (its features) × `weights` and this precision. */
export interface Prior {
  precision: Float32Array;
  covariance: Float32Array;
  weights: Float32Array;
}

export interface PriorSampler {
  /** Each row's prior mean under the last draw. */
  means: Factors;
  /** `rows` must be zero where a row has no ratings. */
  draw(rows: Factors): Prior;
  destroy(): void;
}

/**
 * The conjugate prior of a multivariate regression X = F W + E, as in Macau (Simm and others):
 * Λ ~ Wishart(diag(variances)⁻¹, d + 2); each row of W ~ N(0, (β Λ)⁻¹); β ~ Gamma(1, 1).
 */
export function createPriorSampler(features: Dense, known: number, variances: number[], random: Random): PriorSampler {
  const width = features.rank;
  const size = variances.length;
  const rowCount = features.values.length / width;
  const rowOfEntry = new Int32Array(features.values.length).map((_, at) => at / width);
  const columnOfEntry = rowOfEntry.map((_, at) => at % width);
  const byRow = createSparseRows(rowOfEntry, columnOfEntry, features.values, rowCount);
  const byFeature = createSparseRows(columnOfEntry, rowOfEntry, features.values, width);
  const means = createFactors(rowCount, size);
  const scratch = createFactors(width, size);
  const featureGram = Matrix.from1DArray(width, width, inKernel(features, gram));
  let beta = 1;

  function draw(rows: Factors): Prior {
    multiply(byFeature, rows, scratch);
    // With B = FᵀF + β I = L Lᵀ and H = L⁻¹ FᵀX, the least-squares W is L⁻ᵀ H and leaves the scatter XᵀX − HᵀH.
    const whitener = inverse(lowerRoot(Matrix.eye(width).mul(beta).add(featureGram)));
    const explained = whitener.mmul(Matrix.from1DArray(width, size, scratch.read()));
    const scatter = Matrix.from1DArray(size, size, gram(rows))
      .sub(explained.transpose().mmul(explained))
      .add(Matrix.diag(variances));
    const root = drawWishartRoot(scatter, known + size + 2, random);
    const spread = inverse(root);
    const noise = matrixOf(width, size, random.gaussian).mmul(spread);
    const weights = whitener.transpose().mmul(explained.add(noise));
    beta = drawGamma(1 + (width * size) / 2, random) / (1 + weights.mmul(root).norm() ** 2 / 2);
    const prior = {
      precision: Float32Array.from(root.mmul(root.transpose()).to1DArray()),
      covariance: Float32Array.from(spread.transpose().mmul(spread).to1DArray()),
      weights: Float32Array.from(weights.to1DArray()),
    };
    scratch.write(prior.weights);
    multiply(byRow, scratch, means);
    return prior;
  }

  return {
    means,
    draw,
    destroy() {
      for (const held of [byRow, byFeature, means, scratch]) held.destroy();
    },
  };
}
