// A probe is 16 bytes: the window in which a filter may stand for it to respond, as 16-bit left,
// top, −right and −bottom, and then the addresses of its cost and its bound for a filter at (0, 0).

export const PROBE_BYTES: usize = 16;

/**
 * Points one layer's probes at its maps. `offsets` holds each one's index, dx and dy. The support
 * is the box from (left, top) to (right, bottom), and the rows of `bounds` start at `firstColumn`.
 */
export function aimProbes(
  probes: usize,
  offsets: StaticArray<i32>,
  count: i32,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  frameWidth: i32,
  frameHeight: i32,
  costs: usize,
  bounds: usize,
  stride: i32,
  firstColumn: i32,
): void {
  for (let at = 0; at < 3 * count; at += 3) {
    const probe = probes + <usize>offsets[at] * PROBE_BYTES;
    const dx = offsets[at + 1];
    const dy = offsets[at + 2];
    store<i16>(probe, max(left - dx, 0), 0);
    store<i16>(probe, max(top - dy, 0), 2);
    store<i16>(probe, max(dx - right, -frameWidth), 4);
    store<i16>(probe, max(dy - bottom, -frameHeight), 6);
    store<usize>(probe, costs + dy * 2 * stride + dx * 4, 8);
    // Each row of bounds is dealt into four runs: see bounds.ts.
    const column = dx - firstColumn;
    store<usize>(
      probe,
      bounds + dy * stride + (column & 3) * (stride >> 2) + (column >> 2) * 2,
      12,
    );
  }
}
