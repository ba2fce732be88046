import { createRequire } from 'node:module';
import type * as MlMatrix from 'ml-matrix';

/** Loaded on first use: only fitting needs it, and every command would pay for the import. */
const mlMatrix = (): typeof MlMatrix =>
  createRequire(import.meta.url)('ml-matrix') as typeof MlMatrix;

/** A symmetric matrix that is summed up from zero, such as a covariance. */
export class SymmetricMatrix {
  private readonly lowerRows: Float64Array[];

  constructor(size: number) {
    this.lowerRows = Array.from({ length: size }, (_, row) => new Float64Array(row + 1));
  }

  addToDiagonal(index: number, value: number): void {
    this.lowerRows[index][index] += value;
  }

  /** Adds weight × vector × vectorᵀ. */
  addOuterProduct(vector: Float64Array, weight: number): void {
    for (let row = 0; row < vector.length; row++) {
      const line = this.lowerRows[row];
      const factor = weight * vector[row];
      for (let column = 0; column <= row; column++) line[column] += factor * vector[column];
    }
  }

  /** The x for which this × x is `vector`. */
  solve(vector: number[]): number[] {
    const { Matrix, solve } = mlMatrix();
    return solve(this.toRows(), Matrix.columnVector(vector)).getColumn(0);
  }

  /** Largest value first. */
  eigenpairs(): { value: number; vector: number[] }[] {
    const { EigenvalueDecomposition } = mlMatrix();
    const found = new EigenvalueDecomposition(this.toRows(), { assumeSymmetric: true });
    return found.realEigenvalues
      .map((value, index) => ({ value, vector: found.eigenvectorMatrix.getColumn(index) }))
      .sort((a, b) => b.value - a.value);
  }

  private toRows(): number[][] {
    const { lowerRows } = this;
    return lowerRows.map((_, i) =>
      lowerRows.map((_, j) => lowerRows[Math.max(i, j)][Math.min(i, j)]),
    );
  }
}
