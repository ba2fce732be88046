import type { ComponentChildren, VNode } from 'preact';

interface Props {
  title: string;
  /** Names the panel to the style sheet. */
  name: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, name, aside, children }: Props): VNode {
  return (
    <section class={`panel ${name}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <span class="muted">{aside}</span>
      </header>
      {children}
    </section>
  );
}
