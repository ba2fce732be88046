import type { Label } from '#history/shapes';

/** Each label has a sign as well as a colour, for readers who cannot tell the colours apart. */
export const LABEL_LOOKS: Record<Label, { text: string; key: string; sign: string }> = {
  interesting: { text: 'Interesting', key: 'i', sign: '★' },
  ordinary: { text: 'Ordinary', key: 'o', sign: '✓' },
  artefact: { text: 'Artefact', key: 'a', sign: '✕' },
};

export const LABEL_NAMES = Object.keys(LABEL_LOOKS) as Label[];
