import { workerData } from 'piscina';
import { decodeModel, Detector } from '#detector';
import { KnownSources } from '#imaging';
import { MessageDecoder, RegistryUnavailableError } from '#messages';
import { asBuffer, type Outcome } from '../outcome.js';
import { scoreMessage } from './score-message.js';
import { type Task, type TaskResult, unpack, type WorkerSettings } from './task.js';

const { alertRate, beamArcsec, decoding, known: shared } = workerData as WorkerSettings;
const decoder = new MessageDecoder(decoding);
const known = new KnownSources(shared);
let detector: Detector | undefined;

export default async function run({ model, parcels }: Task): Promise<TaskResult> {
  if (detector?.model.id !== model.id) {
    detector = new Detector(decodeModel(asBuffer(model.bytes)), { alertRate });
  }
  try {
    const tools = { decoder, detector, known, beamArcsec };
    const outcomes: Outcome[] = [];
    for (const parcel of parcels) outcomes.push(await scoreMessage(unpack(parcel), tools));
    return { outcomes };
  } catch (error) {
    if (error instanceof RegistryUnavailableError) return { outage: error.message };
    throw error;
  }
}
