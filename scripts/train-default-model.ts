// Retrains the model that ships with the package: node dist/scripts/train-default-model.js DATA
import { join } from 'node:path';
import { DEFAULT_MODEL_PATH, saveModel, summariseModel, trainModel } from '#detector';
import { readClasses } from './labelled-images.js';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Give the folder that holds first-fits');

const classes = await readClasses(join(data, 'first-fits', 'train'));
const model = trainModel(classes, { recipe: 'survey', seed: 1 });
await saveModel(model, DEFAULT_MODEL_PATH);
console.log(summariseModel(model));
