// The inner loops of finding a source's parts. ../src/source/parts.ts drives them and says why.
export { blurRows, mapEmission } from './emission-map';
export { nextIsland } from './islands';
