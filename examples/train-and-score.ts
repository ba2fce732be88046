// Learns what is ordinary from a folder of cutouts, then scores other files as a scorer would.
//   node dist/examples/train-and-score.js ORDINARY_FOLDER MODEL_FILE IMAGE...
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  Detector,
  encodeCutout,
  loadModel,
  MessageDecoder,
  readImage,
  saveModel,
  type TrainingImage,
  trainModel,
} from 'oddlobe';

const [folder, modelFile, ...files] = process.argv.slice(2);

const ordinary: TrainingImage[] = [];
for (const id of await readdir(folder)) {
  ordinary.push({ id, image: await readImage(await readFile(join(folder, id))) });
}
const model = trainModel(new Map([['ordinary', ordinary]]), { recipe: 'survey', seed: 1 });
await saveModel(model, modelFile);

// With no argument, loadModel gives the shipped model.
const detector = new Detector(await loadModel(modelFile), { alertRate: 0.05 });
const decoder = new MessageDecoder();

for (const file of files) {
  // These are the bytes that a producer puts on the cutouts topic.
  const value = encodeCutout({
    id: basename(file),
    ra: null,
    dec: null,
    observedAt: null,
    image: await readFile(file),
    metadata: {},
  });

  const { id, image } = await decoder.cutout({ key: null, value });
  const result = detector.assess(await readImage(image));
  if (result.status === 'scored') {
    const { rarity, alert, neighbours } = result;
    console.log(JSON.stringify({ id, rarity, alert, nearest: neighbours[0].id }));
  } else {
    console.log(JSON.stringify({ id, status: result.status }));
  }
}
