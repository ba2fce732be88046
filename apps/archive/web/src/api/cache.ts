/** Keeps the newest values up to a total weight. */
export class Cache<Value> {
  private readonly values = new Map<string, Value>();
  private weight = 0;

  constructor(
    private readonly mostWeight: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: string): Value | undefined {
    return this.values.get(key);
  }

  keep(key: string, value: Value): Value {
    this.drop(key);
    this.values.set(key, value);
    this.weight += this.weigh(value);
    // A Map keeps the order of insertion, so its first key is the oldest.
    for (const oldest of this.values.keys()) {
      if (this.weight <= this.mostWeight) break;
      this.drop(oldest);
    }
    return value;
  }

  private drop(key: string): void {
    const value = this.values.get(key);
    if (value !== undefined) this.weight -= this.weigh(value);
    this.values.delete(key);
  }
}
