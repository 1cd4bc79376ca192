import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ToolError } from '../errors.js';

const SAFE_IN_MAKE = /^[\w./+-]+$/;

/** A makefile cannot name a folder with a space, `$`, `&` or the like, so such a folder is reached through a link. */
export function pathForMake(folder: string): string {
  if (SAFE_IN_MAKE.test(folder)) return folder;
  const { uid } = os.userInfo();
  const links = path.join(SAFE_IN_MAKE.test(os.tmpdir()) ? os.tmpdir() : '/tmp', `opsc-flow-links-${uid}`);
  fs.mkdirSync(links, { recursive: true, mode: 0o700 });
  if (fs.lstatSync(links).uid !== uid) throw new ToolError(`${links} belongs to another user. Set TMPDIR.`);
  const link = path.join(links, createHash('sha256').update(folder).digest('hex').slice(0, 16));
  try {
    fs.symlinkSync(folder, link);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return link;
}
