import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Field, PageSettings } from '#archive/page';
import { getPageSettings } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { skyPositionAt, type Picture } from '../cutout/picture.js';

const SIDE_PX = 800;

const settings = signal<PageSettings>();

/** The monitor's template for optical images, if it has one. */
export function useOverlayTemplate(): string | undefined {
  useResource('settings', async (abort) => (settings.value ??= await getPageSettings(abort)));
  return settings.value?.overlayUrl ?? undefined;
}

/** The address of the sky in `field`. A picture without a WCS cannot be laid on the sky. */
export function opticalUrl(template: string, picture: Picture, field: Field): string | undefined {
  const centre = skyPositionAt(picture, field.centre);
  if (!centre || !picture.oriented || !picture.pixelArcsec) return undefined;
  return template
    .replaceAll('{ra}', centre.ra.toFixed(6))
    .replaceAll('{dec}', centre.dec.toFixed(6))
    .replaceAll('{fov}', ((field.sidePx * picture.pixelArcsec) / 3600).toFixed(6))
    .replaceAll('{pixels}', String(SIDE_PX));
}

/** Lies under a picture's canvas. Give it its address as its key. */
export function OpticalImage({ url }: { url: string }): VNode {
  const [trouble, setTrouble] = useState('Loading the optical image…');
  return (
    <div class="optical">
      <img
        src={url}
        alt=""
        referrerpolicy="no-referrer"
        hidden={trouble !== ''}
        onLoad={() => setTrouble('')}
        onError={() => setTrouble(`No optical image came from ${new URL(url).host}.`)}
      />
      <p class="remark" role="status">
        {trouble}
      </p>
    </div>
  );
}
