// Retrains the model that ships with the package: node dist/scripts/train-default-model.js DATA
import { join } from 'node:path';
import { DEFAULT_MODEL_PATH, saveModel, summariseModel, trainModel } from '#detector';
import { dataFolder, readClasses } from './labelled-images.js';

const classes = await readClasses(join(dataFolder(), 'first-fits', 'train'));
const model = trainModel(classes, { recipe: 'survey', seed: 1 });
await saveModel(model, DEFAULT_MODEL_PATH);
console.log(summariseModel(model));
