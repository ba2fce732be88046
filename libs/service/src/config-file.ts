import { readFile } from 'node:fs/promises';
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { messageOf } from '#common';
import { decodeText } from '#imaging';
import { UsageError } from '#settings';

/** Reads YAML or JSON. Errors give the line and the cause, but never the line's text. */
export async function readConfigFile<T>(file: string, schema: z.ZodType<T>): Promise<T> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText(file), { lineCounter, logLevel: 'silent' });
  const at = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`;

  // The parser's own messages quote the source, which holds secrets.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const cause = fault.code.toLowerCase().replaceAll('_', ' ');
    throw new UsageError(`${at(fault.pos[0])}: not valid YAML or JSON (${cause})`);
  }

  const result = schema.safeParse(toPlainData(document, file));
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    return [at(offsetOf(document, path)), z.core.toDotPath(issue.path), describe(issue)]
      .filter(Boolean)
      .join(': ');
  });
  throw new UsageError(faults.join('\n'));
}

async function readText(file: string): Promise<string> {
  try {
    const { text, isGuessed } = decodeText(await readFile(file));
    // A wrong guess would change a secret without a sign.
    if (isGuessed) throw new Error('the text is not Unicode: save it as UTF-8');
    return text.replace(/\r\n?/g, '\n');
  } catch (error) {
    throw new UsageError(`${file}: cannot read it: ${messageOf(error)}`);
  }
}

function toPlainData(document: Document, file: string): unknown {
  try {
    return document.toJS();
  } catch {
    throw new UsageError(`${file}: a value that starts with * names no anchor: put it in quotes`);
  }
}

/** Where the value at a path starts or, when it is missing, the nearest thing around it. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  const node = document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

/** With a space left out after its colon, a whole secret line reads as one unknown key. */
function describe(issue: z.core.$ZodIssue): string {
  if (issue.code !== 'unrecognized_keys') return issue.message;
  const names = issue.keys.map((key) => `"${key.replace(/[:=].*/s, '…')}"`);
  return `unknown setting ${names.join(', ')}`;
}
