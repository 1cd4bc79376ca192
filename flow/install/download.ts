import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const UPSTREAM = 'https://raw.githubusercontent.com';
const ANSWER_TIMEOUT_MS = 5000;
const STALL_TIMEOUT_MS = 30_000;
const LIMIT_BYTES: number = 1024 ** 3;

/** The origin does not have the file, or does not answer. */
export class Unreachable extends Error {}

/** A folder or URL that holds repositories' files as `<owner>/<name>/<commit>/<path>`. */
export function pdkOrigin(): string {
  const mirror = process.env.OPSC_PDK_MIRROR?.trim();
  if (!mirror) return UPSTREAM;
  if (isUrl(mirror)) return mirror.replace(/\/+$/, '');
  return mirror.startsWith('file://') ? fileURLToPath(mirror) : path.resolve(mirror);
}

export function isUrl(origin: string): boolean {
  return /^https?:\/\//i.test(origin);
}

async function fetchBytes(url: URL): Promise<Buffer> {
  const { Agent, EnvHttpProxyAgent, fetch } = await import('undici');
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname);
  const hasProxy = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
  const dispatcher = new (hasProxy && !isLocal ? EnvHttpProxyAgent : Agent)({ bodyTimeout: STALL_TIMEOUT_MS });
  const abort = new AbortController();
  const timer = setTimeout(
    () => abort.abort(new Error(`no answer in ${ANSWER_TIMEOUT_MS / 1000} s`)),
    ANSWER_TIMEOUT_MS,
  );
  try {
    // Some servers label a .gz file as gzip-encoded when the client offers that, and it would arrive unpacked.
    const response = await fetch(url, { dispatcher, signal: abort.signal, headers: { 'accept-encoding': 'identity' } });
    clearTimeout(timer);
    if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    for await (const chunk of response.body) {
      bytes += chunk.length;
      if (bytes > LIMIT_BYTES) throw new Error('larger than the limit of 1 GB');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
    await dispatcher.destroy();
  }
}

/** The bytes of `file` at `origin`. Throws Unreachable, within seconds if nothing answers. */
export async function download(origin: string, file: string): Promise<Buffer> {
  try {
    if (!isUrl(origin)) return await fs.promises.readFile(path.join(origin, file));
    return await fetchBytes(new URL(`${origin}/${file.split('/').map(encodeURIComponent).join('/')}`));
  } catch (error) {
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new Unreachable(`${path.basename(file)}: ${code === 'ENOENT' ? 'no such file' : message || code}`);
  }
}
