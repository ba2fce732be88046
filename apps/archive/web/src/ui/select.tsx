import type { VNode } from 'preact';

export type Option = readonly [value: string, text: string];

interface Props {
  label: string;
  value: string;
  options: readonly Option[];
  onChange: (value: string) => void;
}

export const namedOptions = (names: readonly string[]): Option[] =>
  names.map((name) => [name, name]);

export function Select({ label, value, options, onChange }: Props): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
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
