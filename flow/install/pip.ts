import fs from 'node:fs';
import path from 'node:path';
import { ToolError } from '../errors.js';
import type { Progress } from './home.js';
import { capture, lastLines } from './programs.js';
import type { Python } from './python.js';

const TIMEOUT_MS = 60 * 60_000;
const PROGRESS_MS = 5000;

export interface WheelPin {
  package: string;
  version: string;
  /** Of every build that may be used. */
  sha256: readonly string[];
  sizeMb?: number;
  /** The platform tag to ask for, in place of this machine's. */
  platform?: string;
}

/** The arguments that start pip. A Python without pip may still carry the copy that `ensurepip` would install. */
export async function pipArguments(python: Python): Promise<string[]> {
  if (python.hasPip) return ['-m', 'pip'];
  const find = 'import ensurepip, glob; print(glob.glob(glob.escape(ensurepip.__path__[0]) + "/_bundled/pip*.whl")[0])';
  const { ok, text } = await capture(python.file, ['-c', find]);
  if (ok) return [path.join(text, 'pip')];
  throw new ToolError(
    `${python.file} has no pip. Install it (on Debian and Ubuntu: python3-pip), or set tools.python.`,
    'missing',
  );
}

function largestFileMb(folder: string): number {
  try {
    const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return Math.floor(Math.max(...files.map((file) => fs.statSync(path.join(folder, file)).size)) / 1e6);
  } catch {
    // pip has just moved a file.
    return 0;
  }
}

/** Downloads one wheel into `folder` through the user's own pip settings, and returns its path. pip checks the hash. */
export async function downloadWheel(
  python: Python,
  pin: WheelPin,
  folder: string,
  progress: Progress,
): Promise<string> {
  const wanted = `${pin.package}==${pin.version}`;
  const requirements = path.join(folder, 'requirements.txt');
  fs.writeFileSync(requirements, [wanted, ...pin.sha256.map((hash) => `--hash=sha256:${hash}`)].join(' '));
  const options = ['--no-deps', '--only-binary=:all:', '--require-hashes', '--no-input', '--disable-pip-version-check'];
  const platform = pin.platform ? ['--platform', pin.platform] : [];
  const args = ['download', '--quiet', ...options, ...platform, '-r', requirements, '-d', folder];
  const command = [...(await pipArguments(python)), ...args];
  const label = `downloading ${pin.package} ${pin.version}`;
  progress(pin.sizeMb ? `${label} (${pin.sizeMb} MB)` : label);
  // With its temporary files in `folder`, pip's progress shows, and a killed pip leaves nothing elsewhere.
  let shownMb = 0;
  const timer = setInterval(() => {
    const doneMb = largestFileMb(folder);
    if (doneMb > shownMb) progress(`${label}: ${doneMb} MB so far`);
    shownMb = Math.max(shownMb, doneMb);
  }, PROGRESS_MS);
  const { ok, text } = await capture(python.file, command, TIMEOUT_MS, { TMPDIR: folder });
  clearInterval(timer);
  const wheel = fs.readdirSync(folder).find((file) => file.endsWith('.whl'));
  if (ok && wheel) return path.join(folder, wheel);
  if (text.includes('DO NOT MATCH THE HASHES')) {
    const got = /Got\s+(\w+)/.exec(text)?.[1];
    throw new ToolError(
      `The download of ${wanted} was refused: its checksum, ${got}, is not a pinned one.`,
      'rejected',
    );
  }
  throw new ToolError(
    `pip could not download ${wanted} for Python ${python.version} on ${python.platform}:\n${lastLines(text, 4)}`,
    text.includes('No space left') ? 'disk' : 'missing',
  );
}
