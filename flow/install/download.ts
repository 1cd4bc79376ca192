import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const UPSTREAM = 'https://raw.githubusercontent.com';
const STALL_TIMEOUT_MS = 30_000;
const LIMIT_BYTES: number = 1024 ** 3;

/** The origin does not have the file, or does not answer. */
export class Unreachable extends Error {
  constructor(
    message: string,
    /** The origin answered, so it may have other files. */
    readonly answered: boolean,
  ) {
    super(message);
  }
}

export interface Origin {
  base: string;
  /** How long a server may take to begin its answer. */
  patienceSeconds: number;
  signal?: AbortSignal;
}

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

async function fetchBytes(url: URL, { patienceSeconds, signal: stop }: Origin): Promise<Buffer> {
  const { Agent, EnvHttpProxyAgent, fetch } = await import('undici');
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname);
  const hasProxy = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
  const dispatcher = new (hasProxy && !isLocal ? EnvHttpProxyAgent : Agent)({ bodyTimeout: STALL_TIMEOUT_MS });
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(new Error(`no answer in ${patienceSeconds} s`)), patienceSeconds * 1000);
  const signal = stop ? AbortSignal.any([stop, abort.signal]) : abort.signal;
  try {
    // Some servers label a .gz file as gzip-encoded when the client offers that, and it would arrive unpacked.
    const response = await fetch(url, { dispatcher, signal, headers: { 'accept-encoding': 'identity' } });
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
export async function download(origin: Origin, file: string): Promise<Buffer> {
  const { base, signal } = origin;
  signal?.throwIfAborted();
  try {
    if (!isUrl(base)) return await fs.promises.readFile(path.join(base, file));
    return await fetchBytes(new URL(`${base}/${file.split('/').map(encodeURIComponent).join('/')}`), origin);
  } catch (error) {
    signal?.throwIfAborted();
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'no such file' : message || code;
    throw new Unreachable(`${path.basename(file)}: ${cause}`, !isUrl(base) || message === 'HTTP 404');
  }
}
