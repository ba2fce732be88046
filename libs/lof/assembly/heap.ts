// A point's nearest references so far, in a heap with the worst on top. An entry is a sum's bits
// above a row, so comparing entries as integers orders them by distance and then by row.

/** Further than any reference, and nearer than the infinite rows that pad the last bucket. */
const UNFILLED: u64 = (<u64>reinterpret<u32>(f32.MAX_VALUE)) << 32;

export function clearHeap(heap: usize, size: usize): void {
  for (let slot: usize = 0; slot < size; slot++) store<u64>(heap + slot * 8, UNFILLED);
}

export function worstSum(heap: usize): f32 {
  return load<f32>(heap, 4);
}

export function offer(heap: usize, size: usize, sum: f32, row: u32): void {
  const entry = ((<u64>reinterpret<u32>(sum)) << 32) | row;
  if (entry < load<u64>(heap)) replaceTop(heap, size, entry);
}

/** Leaves the entries in order, nearest first. */
export function sortHeap(heap: usize, size: usize): void {
  for (let last = size - 1; last > 0; last--) {
    const worst = load<u64>(heap);
    replaceTop(heap, last, load<u64>(heap + last * 8));
    store<u64>(heap + last * 8, worst);
  }
}

function replaceTop(heap: usize, size: usize, entry: u64): void {
  let slot: usize = 0;
  for (let child: usize = 1; child < size; child = 2 * slot + 1) {
    const hasSibling = usize(child + 1 < size);
    child += usize(load<u64>(heap + (child + hasSibling) * 8) > load<u64>(heap + child * 8));
    const worse = load<u64>(heap + child * 8);
    if (worse <= entry) break;
    store<u64>(heap + slot * 8, worse);
    slot = child;
  }
  store<u64>(heap + slot * 8, entry);
}
