import type { Point } from '../sky/projections.js';

/** Finds what lies near a point without looking at everything. */
export class PointGrid<T> {
  private readonly cells = new Map<string, T[]>();

  constructor(private readonly cellPx: number) {}

  add([x, y]: Point, item: T): void {
    const key = this.keyOf(x, y);
    const cell = this.cells.get(key) ?? [];
    cell.push(item);
    this.cells.set(key, cell);
  }

  /** Everything within one cell's width, and some that is further. */
  near([x, y]: Point): T[] {
    const steps = [-this.cellPx, 0, this.cellPx];
    return steps.flatMap((dy) =>
      steps.flatMap((dx) => this.cells.get(this.keyOf(x + dx, y + dy)) ?? []),
    );
  }

  private keyOf(x: number, y: number): string {
    return `${Math.floor(x / this.cellPx)},${Math.floor(y / this.cellPx)}`;
  }
}

export const distancePx = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
