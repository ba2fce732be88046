import { useEffect, useRef, useState } from 'preact/hooks';

const REST_MS = 4000;

/** Whether a pointer has moved lately, and the handler that reports its moves. */
export function usePointing(): [pointing: boolean, onPointer: () => void] {
  const [pointing, setPointing] = useState(false);
  const timer = useRef(0);
  useEffect(() => () => clearTimeout(timer.current), []);
  const onPointer = (): void => {
    setPointing(true);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => setPointing(false), REST_MS);
  };
  return [pointing, onPointer];
}
