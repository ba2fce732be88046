import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { go, linkTo, route } from '../routing/route.js';

/** The file that was last dropped or chosen. `serial` tells two of one name apart. */
export const tried = signal<{ file: File; serial: number }>();

export function tryFile(file?: File): void {
  if (!file) return;
  tried.value = { file, serial: (tried.value?.serial ?? 0) + 1 };
  if (route.value.page !== 'trial') go(linkTo({ page: 'trial' }));
}

const holdsFiles = (event: DragEvent): boolean =>
  event.dataTransfer?.types.includes('Files') ?? false;

/** Covers any page while a file is dragged over it, and takes the file. */
export function DropZone(): VNode | null {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const enter = (event: DragEvent): void => setDragging(holdsFiles(event));
    addEventListener('dragenter', enter);
    return () => removeEventListener('dragenter', enter);
  }, []);
  if (!dragging) return null;
  return (
    <div
      class="drop-zone"
      onDragOver={(event) => event.preventDefault()}
      onDragLeave={() => setDragging(false)}
      onDrop={(event) => {
        event.preventDefault();
        setDragging(false);
        tryFile(event.dataTransfer?.files[0]);
      }}
    >
      Drop it to score it. Nothing is stored.
    </div>
  );
}
