// Retrains the model that ships with the package: node dist/scripts/train-default-model.js DATA
import { DEFAULT_MODEL_PATH, saveModel, summariseModel } from '#detector';
import { dataFolder, trainShipped } from './labelled-images.js';

const model = await trainShipped(dataFolder(), 1);
await saveModel(model, DEFAULT_MODEL_PATH);
console.log(summariseModel(model));
