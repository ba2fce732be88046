// What `import ... from 'oddlobe'` gives. Every name here is a promise: see docs/library.md.

export { ImageError, readImage } from '#imaging';
export type { ImageChoice, ImageErrorKind, Raster, SkyImage, SkyPosition } from '#imaging';

export { Detector, loadModel, saveModel, summariseModel, trainModel } from '#detector';
export type {
  Assessment,
  Departure,
  DetectorOptions,
  Model,
  ModelSummary,
  Neighbour,
  TrainingImage,
  TrainingOptions,
} from '#detector';

export {
  encodeAlert,
  encodeCutout,
  MessageDecoder,
  MessageError,
  observationId,
  RegistryUnavailableError,
} from '#messages';
export type {
  Alert,
  Cutout,
  DecoderOptions,
  Heartbeat,
  MessageFault,
  Reject,
  Score,
} from '#messages';
