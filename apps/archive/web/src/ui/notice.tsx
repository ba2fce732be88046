import type { ComponentChildren, VNode } from 'preact';
import { messageOf } from '#common/errors';
import type { Resource } from '../api/use-resource.js';

interface NoticeProps {
  title: string;
  children?: ComponentChildren;
}

/** Stands in the place of content that is not there, and says why. */
export function Notice({ title, children }: NoticeProps): VNode {
  return (
    <div class="notice">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Loading(): VNode {
  return (
    <div class="notice loading" role="status">
      Loading…
    </div>
  );
}

interface FailureProps {
  what: string;
  error: unknown;
  retry: () => void;
}

export function Failure({ what, error, retry }: FailureProps): VNode {
  return (
    <div class="notice failure" role="alert">
      <strong>Could not load {what}</strong>
      <p>{messageOf(error)}</p>
      <button onClick={retry}>Try again</button>
    </div>
  );
}

interface LoadedProps<Value> {
  what: string;
  resource: Resource<Value>;
  children: (value: Value) => VNode;
}

/** Shows a resource once it is there, and until then that it is loading or why it failed. */
export function Loaded<Value>({ what, resource, children }: LoadedProps<Value>): VNode {
  const { value, error, retry } = resource;
  if (value !== undefined) return children(value);
  return error === undefined ? <Loading /> : <Failure what={what} error={error} retry={retry} />;
}
