import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import type { PublishedTable } from './published-tables.js';

/** How long a replaced snapshot stays for the readers that are still in it. */
export const GRACE_MS = 5 * 60_000;

const SNAPSHOTS = '.snapshots';

export const parquetPath = (dataDir: string): string => join(dataDir, 'parquet');

export interface Snapshot {
  path: string;
  files: string[];
}

/**
 * The Parquet files of one table. `parquet/TABLE` is a symbolic link to a snapshot: a folder that
 * only ever gains whole files. To take files away, the link moves to a new snapshot, which shares
 * the rest by hard links. So every change is one rename, for readers and for a crash alike.
 *
 * The calls are synchronous so that an addition and a replacement cannot interleave.
 */
export class TableFolder {
  private readonly link: string;
  private readonly snapshots: string;

  constructor(
    dataDir: string,
    readonly table: PublishedTable,
  ) {
    this.link = join(parquetPath(dataDir), table);
    this.snapshots = join(parquetPath(dataDir), SNAPSHOTS, table);
  }

  current(): Snapshot | undefined {
    if (!fs.existsSync(this.link)) return undefined;
    const path = fs.realpathSync(this.link);
    return { path, files: fs.readdirSync(path).filter((name) => name.endsWith('.parquet')) };
  }

  /** Where to write a file out of the readers' sight. */
  draftPath(purpose: string): string {
    fs.mkdirSync(this.snapshots, { recursive: true });
    return join(this.snapshots, `${purpose}.tmp`);
  }

  add(draft: string, name: string): void {
    fs.renameSync(draft, join(this.link, name));
  }

  /** Moves to a snapshot of the drafts and the current files that `keeps` accepts. */
  replace(
    drafts: Iterable<[name: string, path: string]>,
    keeps: (file: string) => boolean = () => false,
  ): void {
    const old = this.current();
    const path = fs.mkdtempSync(join(this.snapshots, `${Date.now()}-`));
    fs.chmodSync(path, fs.statSync(this.snapshots).mode);
    for (const file of old?.files.filter(keeps) ?? []) {
      fs.linkSync(join(this.link, file), join(path, file));
    }
    for (const [name, draft] of drafts) fs.renameSync(draft, join(path, name));
    if (old) markInUse(old);
    this.pointTo(basename(path));
  }

  /** Removes the snapshots whose grace is over. Says whether any other is left to remove later. */
  prune(): boolean {
    const currentName = basename(this.current()?.path ?? '');
    const others = fs
      .readdirSync(this.snapshots, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== currentName)
      .map((entry) => join(this.snapshots, entry.name));
    const expired = others.filter((path) => Date.now() - fs.statSync(path).mtimeMs > GRACE_MS);
    for (const path of expired) fs.rmSync(path, { recursive: true });
    return others.length > expired.length;
  }

  private pointTo(snapshotName: string): void {
    const draft = this.draftPath('link');
    fs.rmSync(draft, { force: true });
    fs.symlinkSync(join(SNAPSHOTS, this.table, snapshotName), draft);
    // A copy of the data folder may have made a real folder of the link.
    if (fs.lstatSync(this.link, { throwIfNoEntry: false })?.isDirectory()) {
      fs.rmSync(this.link, { recursive: true });
    }
    fs.renameSync(draft, this.link);
  }
}

/** Starts a snapshot's grace anew. */
export function markInUse(snapshot: Snapshot): void {
  fs.utimesSync(snapshot.path, new Date(), new Date());
}
