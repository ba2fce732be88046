import { checkCutout } from './check-cutout.js';
import { Framings, type FramingOptions } from './framings.js';
import type { InputMap } from './input-map.js';
import { MAX_MESSAGE_BYTES, MAX_WRAPPER_BYTES } from './limits.js';
import { MappedReader } from './mapped-reader.js';
import { recordReader } from './record-reader.js';
import type { Alert, Cutout, Heartbeat, KeyedBytes, Reject, Score, WireScore } from './records.js';

const readCutout = recordReader<Cutout>('cutout');
const readScore = recordReader<WireScore>('score');
const readAlert = recordReader<Alert>('alert');
const readReject = recordReader<Reject>('reject');
const readHeartbeat = recordReader<Heartbeat>('heartbeat');

export interface DecoderOptions extends FramingOptions {
  /** For cutouts in a survey's own record: those of the topic `input`, or with no id or image. */
  readonly inputMap?: InputMap;
}

/**
 * Decodes messages in any accepted framing and any writer's schema that fits. Each method rejects
 * with a MessageError or a RegistryUnavailableError. Buffers in a record share the message's memory.
 */
export class MessageDecoder {
  private readonly framings: Framings;
  private readonly mapped?: MappedReader;

  constructor(options: DecoderOptions = {}) {
    this.framings = new Framings(options);
    if (options.inputMap) this.mapped = new MappedReader(options.inputMap);
  }

  async cutout(message: KeyedBytes): Promise<Cutout> {
    const { mapped } = this;
    const framed = await this.framings.open(message, MAX_MESSAGE_BYTES);
    // A reject of the input topic that is sent again comes on the cutouts topic.
    const isMapped = mapped && (message.topic === 'input' || mapped.isNeededFor(framed));
    return checkCutout(isMapped ? mapped.read(framed) : readCutout(framed));
  }

  async score(message: KeyedBytes): Promise<Score> {
    const score = readScore(await this.framings.open(message, MAX_WRAPPER_BYTES));
    return { ...score, descriptor: score.descriptor && new Float32Array(score.descriptor) };
  }

  async alert(message: KeyedBytes): Promise<Alert> {
    return readAlert(await this.framings.open(message, MAX_WRAPPER_BYTES));
  }

  async reject(message: KeyedBytes): Promise<Reject> {
    return readReject(await this.framings.open(message, MAX_WRAPPER_BYTES));
  }

  async heartbeat(message: KeyedBytes): Promise<Heartbeat> {
    return readHeartbeat(await this.framings.open(message, MAX_WRAPPER_BYTES));
  }
}
