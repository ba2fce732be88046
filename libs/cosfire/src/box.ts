/** The pixels from (left, top) up to, but not including, (right, bottom). */
export class Box {
  constructor(
    readonly left: number,
    readonly top: number,
    readonly right: number,
    readonly bottom: number,
  ) {}

  get width(): number {
    return this.right - this.left;
  }

  get height(): number {
    return this.bottom - this.top;
  }

  get isEmpty(): boolean {
    return this.width <= 0 || this.height <= 0;
  }

  grown(byColumns: number, byRows = byColumns): Box {
    const { left, top, right, bottom } = this;
    return new Box(left - byColumns, top - byRows, right + byColumns, bottom + byRows);
  }

  within(other: Box): Box {
    return new Box(
      Math.max(this.left, other.left),
      Math.max(this.top, other.top),
      Math.min(this.right, other.right),
      Math.min(this.bottom, other.bottom),
    );
  }

  joined(other: Box): Box {
    return new Box(
      Math.min(this.left, other.left),
      Math.min(this.top, other.top),
      Math.max(this.right, other.right),
      Math.max(this.bottom, other.bottom),
    );
  }
}
