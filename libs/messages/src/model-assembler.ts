import { openContainer } from './avro/container.js';
import { MessageError, quote } from './errors.js';
import { MAX_WRAPPER_BYTES } from './limits.js';
import { partKey, sha256Of, type ModelFile } from './model-messages.js';
import { recordReader } from './record-reader.js';
import type { KeyedBytes, ModelMessage } from './records.js';

const read = recordReader<ModelMessage>('model');

/** Follows the models topic, and puts each active model's file together from its parts. */
export class ModelAssembler {
  private readonly parts = new Map<string, Buffer>();
  private active?: ModelMessage;
  private assembledSha256?: string;

  /** A message that makes no sense is passed to `onInvalid` and otherwise ignored. */
  constructor(private readonly onInvalid?: (error: MessageError) => void) {}

  /** The keys of all the parts on the topic, those of half-published models too. */
  get partKeys(): string[] {
    return [...this.parts.keys()];
  }

  /** Returns the active model when this message makes it whole and it differs from the last. */
  add({ key, value }: KeyedBytes): ModelFile | undefined {
    try {
      if (value === null) return void this.parts.delete(String(key));
      const message = read(openContainer(value, MAX_WRAPPER_BYTES));
      if (message.part) this.parts.set(String(key), message.part.bytes);
      else this.active = message;
      // Compaction can leave a part that was published twice behind the message that activates it.
      return message.sha256 === this.active?.sha256 ? this.assemble(this.active) : undefined;
    } catch (error) {
      if (!(error instanceof MessageError)) throw error;
      this.onInvalid?.(error);
      return undefined;
    }
  }

  private assemble({ id, sha256, partCount }: ModelMessage): ModelFile | undefined {
    if (sha256 === this.assembledSha256) return undefined;
    const pieces: Buffer[] = [];
    for (let index = 0; index < partCount; index++) {
      const piece = this.parts.get(partKey(sha256, index));
      if (!piece) return undefined;
      pieces.push(piece);
    }
    const bytes = Buffer.concat(pieces);
    if (sha256Of(bytes) !== sha256) {
      throw new MessageError('corrupt-avro', `the parts of model ${quote(id)} fail their checksum`);
    }
    this.assembledSha256 = sha256;
    return { id, bytes };
  }
}
