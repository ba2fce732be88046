export interface GridLayout {
  columns: number;
  cardWidthPx: number;
  rowHeightPx: number;
}

export const GAP_PX = 12;
export const CAPTION_PX = 62;
export const NARROWEST_CARD_PX = 150;
const SPARE_ROWS = 2;

export function gridLayout(widthPx: number): GridLayout {
  const columns = Math.max(1, Math.floor((widthPx - GAP_PX) / (NARROWEST_CARD_PX + GAP_PX)));
  const cardWidthPx = Math.max(0, (widthPx - GAP_PX) / columns - GAP_PX);
  return { columns, cardWidthPx, rowHeightPx: Math.round(cardWidthPx) + CAPTION_PX + GAP_PX };
}

/** The cards in or near the viewport, `first` up to but not including `end`. */
export function cardsInView(
  { columns, rowHeightPx }: GridLayout,
  scrollTopPx: number,
  heightPx: number,
): { first: number; end: number } {
  const firstRow = Math.max(0, Math.floor(scrollTopPx / rowHeightPx) - SPARE_ROWS);
  const endRow = Math.ceil((scrollTopPx + heightPx) / rowHeightPx) + SPARE_ROWS;
  return { first: firstRow * columns, end: endRow * columns };
}

export const rowTopPx = ({ columns, rowHeightPx }: GridLayout, index: number): number =>
  Math.floor(index / columns) * rowHeightPx;
