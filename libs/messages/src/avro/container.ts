import { crc32 } from 'node:zlib';
import { DecompressionError, inflateRaw, unsnappy } from '#compression';
import { MessageError, quote } from '../errors.js';
import { corrupt, Cursor } from './cursor.js';

export const CONTAINER_MAGIC = Buffer.from('Obj\x01', 'latin1');
const SYNC_BYTES = 16;

export interface Framed {
  /** The writer's schema, as JSON. */
  schema: string;
  datum: Buffer;
}

/** Opens an object container file that holds exactly one record. */
export function openContainer(message: Buffer, maxBytes: number): Framed {
  const cursor = new Cursor(message, CONTAINER_MAGIC.length);
  const { schema, codec } = readMetadata(cursor);
  const sync = cursor.fixed(SYNC_BYTES);
  let records = 0;
  let block: Buffer | undefined;
  while (cursor.bytesLeft > 0) {
    const count = cursor.int();
    const bytes = cursor.bytes();
    if (count < 0 || !cursor.fixed(SYNC_BYTES).equals(sync)) throw corrupt('a block is damaged');
    if (count > 0) block = bytes;
    records += count;
  }
  if (!block) throw corrupt('the container holds no record');
  if (records > 1) {
    const why = `the container holds ${records} records: send one to a message`;
    throw new MessageError('unsupported-avro', why);
  }
  return { schema, datum: decompress(block, codec, maxBytes) };
}

function readMetadata(cursor: Cursor): { schema: string; codec: string } {
  let schema: string | undefined;
  let codec = 'null';
  cursor.eachItem(() => {
    const key = cursor.string();
    if (key === 'avro.schema') schema = cursor.string();
    else if (key === 'avro.codec') codec = cursor.string();
    else cursor.bytes();
  });
  if (schema === undefined) throw corrupt('the container has no schema');
  return { schema, codec };
}

function decompress(block: Buffer, codec: string, maxBytes: number): Buffer {
  if (codec === 'null') return block;
  if (codec !== 'deflate' && codec !== 'snappy') {
    const why = `the container's codec is ${quote(codec)}: use null, deflate or snappy`;
    throw new MessageError('unsupported-avro', why);
  }
  try {
    return codec === 'snappy' ? unsnappyChecked(block, maxBytes) : inflateRaw(block, maxBytes);
  } catch (error) {
    if (!(error instanceof DecompressionError)) throw error;
    const kind = error.kind === 'corrupt' ? 'corrupt-avro' : error.kind;
    throw new MessageError(kind, `the ${codec} block cannot be read: ${error.message}`);
  }
}

function unsnappyChecked(block: Buffer, maxBytes: number): Buffer {
  const datum = unsnappy(block.subarray(0, -4), maxBytes);
  if (crc32(datum) === block.readUInt32BE(block.length - 4)) return datum;
  throw corrupt('the snappy block fails its checksum');
}
