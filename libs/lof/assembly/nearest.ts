/** Further than any reference, and nearer than the infinite rows that pad the last bucket. */
const UNFILLED: u64 = (<u64>reinterpret<u32>(f32.MAX_VALUE)) << 32;

/**
 * The nearest references so far, in a heap with the worst on top. An entry is a sum's bits above
 * a row, so comparing entries as integers orders them by distance and then by row.
 */
@unmanaged
class Nearest {
  entries: usize;
  count: usize;

  start(entries: usize, count: usize): void {
    this.entries = entries;
    this.count = count;
    for (let slot: usize = 0; slot < count; slot++) store<u64>(entries + slot * 8, UNFILLED);
  }

  worstSum(): f32 {
    return load<f32>(this.entries, 4);
  }

  offer(sum: f32, row: u32): void {
    const entry = ((<u64>reinterpret<u32>(sum)) << 32) | row;
    if (entry < load<u64>(this.entries)) replaceTop(this.entries, this.count, entry);
  }

  sort(): void {
    for (let last = this.count - 1; last > 0; last--) {
      const worst = load<u64>(this.entries);
      replaceTop(this.entries, last, load<u64>(this.entries + last * 8));
      store<u64>(this.entries + last * 8, worst);
    }
  }
}

function replaceTop(heap: usize, count: usize, entry: u64): void {
  let slot: usize = 0;
  for (let child: usize = 1; child < count; child = 2 * slot + 1) {
    const sibling = min(child + 1, count - 1);
    child += usize(load<u64>(heap + sibling * 8) > load<u64>(heap + child * 8));
    const worse = load<u64>(heap + child * 8);
    if (worse <= entry) break;
    store<u64>(heap + slot * 8, worse);
    slot = child;
  }
  store<u64>(heap + slot * 8, entry);
}

export const nearest = changetype<Nearest>(memory.data(offsetof<Nearest>()));
