export interface Point {
  readonly x: number;
  readonly y: number;
}

const CELLS_ACROSS = 2 ** 15;

export const distancePx = (a: Point, b: Point): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Finds what lies near a place without looking at everything. */
export class PointGrid<Item extends Point> {
  private readonly cells = new Map<number, Item[]>();

  constructor(private readonly cellPx: number) {}

  /** An item with a radius is found from wherever that reaches. */
  add(item: Item, radiusPx = 0): void {
    for (const key of this.keysAround(item, radiusPx)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(item);
      else this.cells.set(key, [item]);
    }
  }

  /** Everything that comes within the radius along both axes, and some that is further. */
  near(place: Point, radiusPx: number): Item[] {
    const found = new Set<Item>();
    for (const key of this.keysAround(place, radiusPx)) {
      for (const item of this.cells.get(key) ?? []) found.add(item);
    }
    return [...found];
  }

  private keysAround({ x, y }: Point, radiusPx: number): number[] {
    const cellOf = (px: number): number => Math.floor(px / this.cellPx);
    const keys: number[] = [];
    for (let row = cellOf(y - radiusPx); row <= cellOf(y + radiusPx); row++) {
      for (let column = cellOf(x - radiusPx); column <= cellOf(x + radiusPx); column++) {
        keys.push(row * CELLS_ACROSS + column);
      }
    }
    return keys;
  }
}
