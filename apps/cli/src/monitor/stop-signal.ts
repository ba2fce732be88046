export { stopSignal } from '#common';
