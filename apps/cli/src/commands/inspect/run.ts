import { type ImageChoice, ImageFile, type ImageSummary } from '#imaging';
import { causeOf } from '../../inputs/input.js';
import { checkFile } from '../../inputs/read-inputs.js';
import { type Format, RowWriter } from '../../output/rows.js';

export interface InspectOptions extends ImageChoice {
  beam?: number;
  format: Format;
}

type Inspection = ImageSummary & { file: string };

// prettier-ignore
const COLUMNS: (keyof Inspection)[] = [
  'file', 'width', 'height', 'blank', 'sum', 'ra', 'dec', 'pixelArcsec', 'beamArcsec',
  'beamMajorArcsec', 'beamMinorArcsec', 'beamAngleDegrees', 'projection', 'frame', 'format', 'hdu',
  'planes', 'bitpix', 'compression', 'unit', 'observedAt', 'note', 'beamFrom',
];

export async function inspect(files: string[], options: InspectOptions): Promise<void> {
  const inspections: Inspection[] = [];
  const problems: string[] = [];
  const reading = { ...options, beamArcsec: options.beam };
  for (const file of files) {
    try {
      checkFile(file);
      const summary = await ImageFile.use(file, reading, (image) => image.summarise());
      inspections.push({ file, ...summary });
    } catch (error) {
      problems.push(`${file}: ${causeOf(error)}`);
    }
  }
  if (inspections.length > 0) print(inspections, options);
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

function print(inspections: Inspection[], { format }: InspectOptions): void {
  // One file's many columns read better down a terminal than across it.
  const isListed = format === 'table' && inspections.length === 1;
  const writer = new RowWriter(format, isListed ? ['property', 'value'] : COLUMNS);
  const rows = isListed ? listProperties(inspections[0]) : inspections;
  for (const row of rows) writer.write(row);
  writer.end();
}

const listProperties = (inspection: Inspection): object[] =>
  COLUMNS.map((property) => ({ property, value: inspection[property] }));
