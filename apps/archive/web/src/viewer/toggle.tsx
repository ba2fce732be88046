import type { VNode } from 'preact';
import { display } from '../cutout/display.js';
import { changeView } from '../routing/route.js';
import { GLOSSARY, type TermName } from '../ui/glossary.js';
import { hint } from '../ui/tooltip.js';
import { useKeys } from '../ui/use-keys.js';

interface Props {
  text: string;
  term: TermName;
  shortcut: string;
  on: boolean;
  disabled?: boolean;
  onToggle: () => void;
}

export function Toggle({ text, term, shortcut, on, disabled, onToggle }: Props): VNode {
  useKeys({ [shortcut]: () => disabled || onToggle() });
  return (
    <button
      aria-pressed={on}
      aria-keyshortcuts={shortcut}
      disabled={disabled}
      onClick={onToggle}
      {...hint(`${GLOSSARY[term]} Key: ${shortcut.toUpperCase()}.`)}
    >
      {text}
    </button>
  );
}

export function ContoursToggle(): VNode {
  const { contours } = display.value;
  const onToggle = (): void => changeView({ contours: contours ? undefined : 'on' });
  return <Toggle text="Contours" term="contours" shortcut="c" on={contours} onToggle={onToggle} />;
}
