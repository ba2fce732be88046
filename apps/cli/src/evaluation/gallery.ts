import { EMPTY_SCORE } from '#detector';
import { encodePng, estimateNoise, frame } from '#imaging';
import { readImageFile } from '../labelled/folder.js';
import type { MethodResult, ScoredCutout } from './evaluation.js';
import { type Html, markup } from './html.js';

const THUMBNAIL_PX = 150;
const MOST_PER_SECTION = 24;

/** The file's own pixels under an asinh stretch, which shows faint wings beside a bright core. */
async function thumbnail(file: string): Promise<string> {
  const image = await readImageFile(file);
  const raster = frame(image, THUMBNAIL_PX);
  const { median, spread } = estimateNoise(raster);
  const peak = raster.pixels.reduce((most, value) => (value > most ? value : most), median);
  // An image whose noise was clipped has no spread.
  const softening = Math.max(3 * spread, (peak - median) / 100);
  const pixels = raster.pixels.map((value) =>
    Math.asinh(Math.max(value - median, -spread) / softening),
  );
  const png = await encodePng({ ...raster, pixels }, { northUp: image.pixelArcsec !== undefined });
  return `data:image/png;base64,${png.toString('base64')}`;
}

async function card({ id, file, label, score }: ScoredCutout): Promise<Html> {
  const verdict = score === EMPTY_SCORE ? 'empty' : score.toPrecision(3);
  return markup`<figure><img src="${await thumbnail(file)}" alt="${label} ${id}">
    <figcaption><b>${label}</b> ${verdict}<br><small title="${file}">${id}</small></figcaption></figure>`;
}

async function section(
  title: string,
  cutouts: readonly ScoredCutout[],
  explanation: string,
): Promise<Html> {
  const shown = await Promise.all(cutouts.slice(0, MOST_PER_SECTION).map(card));
  const cut = shown.length < cutouts.length ? ` The first ${shown.length} are shown.` : '';
  return markup`<section><h2>${title}: ${cutouts.length}</h2><p>${explanation}${cut}</p>
    <div class="gallery">${shown}</div></section>`;
}

export async function gallery({ normal, anomalous, threshold }: MethodResult): Promise<Html[]> {
  const rising = (cutouts: readonly ScoredCutout[]): ScoredCutout[] =>
    cutouts.toSorted((a, b) => a.score - b.score || 0);
  const flagged = (cutouts: readonly ScoredCutout[]): ScoredCutout[] =>
    rising(cutouts.filter(({ score }) => score > threshold)).reverse();
  const misses = rising(anomalous.filter(({ score }) => score <= threshold));
  return [
    await section('Hits', flagged(anomalous), 'Anomalies above the threshold, highest first.'),
    await section('Misses', misses, 'Anomalies that were not flagged, lowest first.'),
    await section('False alarms', flagged(normal), 'Normal sources above it, highest first.'),
  ];
}
