import type { VNode } from 'preact';
import { isNotFound } from '../api/request.js';
import { skyFor } from './colour-maps.js';
import { CutoutCanvas } from './cutout-canvas.js';
import { display } from './display.js';
import { usePicture } from './use-picture.js';

const SCROLL_PAST_MS = 60;

const absence = (error: unknown): string => (isNotFound(error) ? 'No picture' : 'Not loaded');

/** A close-up of a source. */
export function Thumbnail({ observationId }: { observationId: string }): VNode {
  const name = display.value.cleaned ? 'cleaned' : 'thumbnail';
  const { value: picture, error } = usePicture(observationId, name, SCROLL_PAST_MS);
  if (!picture) return <div class="cutout absent">{error !== undefined && absence(error)}</div>;

  const view = { ...display.value, field: picture.closeUp, smooth: true };
  const sky = skyFor(view.colours);
  return (
    <div class="cutout" style={{ background: sky, '--sky': sky }}>
      <CutoutCanvas picture={picture} view={view} description="Cutout" />
    </div>
  );
}
