const ARRAY_TYPES = { float32: Float32Array, float64: Float64Array };
const LENGTH_BYTES = 4;

/** Stands in the JSON for an array of numbers that follows it. */
interface ArrayPlace {
  $array: keyof typeof ARRAY_TYPES;
  offset: number;
  length: number;
}

/** The length of a JSON text, that text, and then the bytes of the float arrays that it points to. */
export function serialise(value: object): Buffer {
  const arrays: Uint8Array[] = [];
  // An array that is held in two places is stored once.
  const places = new Map<unknown, ArrayPlace>();
  let end = 0;
  const setAside = (_key: string, item: unknown): unknown => {
    if (!(item instanceof Float32Array || item instanceof Float64Array)) return item;
    if (places.has(item)) return places.get(item);
    const $array = item instanceof Float32Array ? 'float32' : 'float64';
    const place: ArrayPlace = { $array, offset: end, length: item.length };
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    places.set(item, place);
    end += item.byteLength;
    return place;
  };
  const json = Buffer.from(JSON.stringify(value, setAside));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, ...arrays]);
}

export function deserialise(bytes: Buffer): unknown {
  const jsonEnd = LENGTH_BYTES + bytes.readUInt32LE();
  const arrays = new Map<number, Float32Array | Float64Array>();
  return JSON.parse(bytes.toString('utf8', LENGTH_BYTES, jsonEnd), (_key, item: unknown) => {
    if (!isArrayPlace(item)) return item;
    const type = ARRAY_TYPES[item.$array];
    const start = jsonEnd + item.offset;
    const end = start + item.length * type.BYTES_PER_ELEMENT;
    if (!(end <= bytes.length)) throw new RangeError('an array runs past the end');
    // A copy, because a view would be misaligned.
    const array = arrays.get(start) ?? new type(new Uint8Array(bytes.subarray(start, end)).buffer);
    if (end > start) arrays.set(start, array);
    return array;
  });
}

const isArrayPlace = (item: unknown): item is ArrayPlace =>
  typeof item === 'object' && item !== null && '$array' in item;
