import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { RequestError } from '../api/request.js';
import { CutoutCanvas } from './cutout-canvas.js';
import { display } from './display.js';
import { fittedFieldPx } from './picture.js';
import { usePicture } from './use-picture.js';

const SCROLL_PAST_MS = 60;

const absence = (error: unknown): string =>
  error instanceof RequestError && error.status === 404 ? 'No emission' : 'Not loaded';

/** A cleaned cutout, zoomed to its emission. */
export function Thumbnail({ observationId }: { observationId: string }): VNode {
  const { value: picture, error } = usePicture(observationId, 'cleaned', SCROLL_PAST_MS);
  const fieldPx = useMemo(() => (picture ? fittedFieldPx(picture) : 0), [picture]);
  if (!picture) return <div class="cutout absent">{error !== undefined && absence(error)}</div>;

  const view = { ...display.value, fieldPx, smooth: true };
  return (
    <div class="cutout">
      <CutoutCanvas picture={picture} view={view} description="Cutout" />
    </div>
  );
}
