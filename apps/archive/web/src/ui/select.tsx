import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { TermName } from './glossary.js';
import { FieldName } from './tooltip.js';

export type Option = readonly [value: string, text: string];

interface Props {
  label: string;
  term?: TermName;
  value: string;
  options: readonly Option[];
  onChange: (value: string) => void;
}

export const namedOptions = (names: readonly string[]): Option[] =>
  names.map((name) => [name, name]);

export function Select({ label, term, value, options, onChange }: Props): VNode {
  // After a choice by pointer the next key is a shortcut, which a focused select would swallow.
  const byPointer = useRef(false);
  return (
    <label class="field">
      <FieldName term={term}>{label}</FieldName>
      <select
        aria-label={label}
        value={value}
        onPointerDown={() => (byPointer.current = true)}
        onKeyDown={() => (byPointer.current = false)}
        onChange={({ currentTarget }) => {
          onChange(currentTarget.value);
          if (byPointer.current) currentTarget.blur();
        }}
      >
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
