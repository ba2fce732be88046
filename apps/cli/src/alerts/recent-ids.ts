/** Remembers at least the latest `capacity` ids, and never more than twice as many. */
export class RecentIds {
  private newer = new Set<string>();
  private older = new Set<string>();

  constructor(private readonly capacity: number) {}

  /** False for an id that it has met. */
  add(id: string): boolean {
    if (this.newer.has(id) || this.older.has(id)) return false;
    if (this.newer.size >= this.capacity) [this.older, this.newer] = [this.newer, new Set()];
    this.newer.add(id);
    return true;
  }
}
