// The kernels' side of ../src/arena.ts, which takes back what they allocate.

const TOP_ADDRESS = 4;
/** A loop over vectors may read and write this far past the end of a list. */
const OVERRUN_BYTES: usize = 64;

function allocate(byteLength: usize): usize {
  const address = load<usize>(TOP_ADDRESS);
  const end = (address + byteLength + OVERRUN_BYTES + 63) & ~63;
  const missingPages = <i32>((end + 0xffff) >> 16) - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  store<usize>(TOP_ADDRESS, end);
  return address;
}

/** Its entries hold whatever was last left there. */
export function list<T>(length: i32): StaticArray<T> {
  return changetype<StaticArray<T>>(allocate(<usize>length * sizeof<T>()));
}

export function zeros<T>(length: i32): StaticArray<T> {
  const made = list<T>(length);
  memory.fill(changetype<usize>(made), 0, <usize>length * sizeof<T>() + OVERRUN_BYTES);
  return made;
}

/** An instance of a class, with its fields unset. */
export function record<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}
