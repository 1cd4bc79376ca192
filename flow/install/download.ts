import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const UPSTREAM = 'https://raw.githubusercontent.com';
const STALL_TIMEOUT_MS = 30_000;
/** The pauses before a busy or failing server is asked again. */
const PAUSES_MS: readonly number[] = [250, 1000, 4000];
/** A run does not wait for a server that asks for more. */
const LONGEST_PAUSE_MS = 60_000;
const LIMIT_BYTES: number = 1024 ** 3;

/** The origin does not have the file, or does not answer. */
export class Unreachable extends Error {
  constructor(
    message: string,
    /** The origin answered, so it may have other files. */
    readonly answered: boolean,
    /** How long the server asked to be left alone. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** An answer that may be another in a moment: 408, 429, any 5xx, or a broken connection. */
class Passing extends Error {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Retry-After holds seconds or a date. */
function retryAfterMs(header: string | null): number {
  const ms = /^\s*\d+\s*$/.test(header ?? '') ? 1000 * Number(header) : Date.parse(header ?? '') - Date.now();
  return Math.max(ms || 0, 0);
}

export interface Origin {
  base: string;
  /** How long a server may take to begin its answer. */
  patienceSeconds: number;
  signal?: AbortSignal;
  progress?(note: string): void;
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
    if ([408, 429].includes(response.status) || response.status >= 500) {
      throw new Passing(`HTTP ${response.status}`, retryAfterMs(response.headers.get('retry-after')));
    }
    if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    for await (const chunk of response.body) {
      bytes += chunk.length;
      if (bytes > LIMIT_BYTES) throw new Error('larger than the limit of 1 GB');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const { code = '', message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw ['ECONNRESET', 'UND_ERR_SOCKET'].includes(code) ? new Passing(message) : error;
  } finally {
    clearTimeout(timer);
    await dispatcher.destroy();
  }
}

async function fetchPatiently(url: URL, origin: Origin): Promise<Buffer> {
  for (const usualMs of PAUSES_MS) {
    try {
      return await fetchBytes(url, origin);
    } catch (error) {
      if (!(error instanceof Passing) || error.retryAfterMs > LONGEST_PAUSE_MS) throw error;
      const pauseMs = Math.max(usualMs, error.retryAfterMs);
      origin.progress?.(`${url.host}: ${error.message}; trying again in ${Math.ceil(pauseMs / 1000)} s`);
      await sleep(pauseMs, undefined, { signal: origin.signal });
    }
  }
  return fetchBytes(url, origin);
}

/** The bytes of `file` at `origin`. Throws Unreachable, within seconds if nothing answers. */
export async function download(origin: Origin, file: string): Promise<Buffer> {
  const { base, signal } = origin;
  signal?.throwIfAborted();
  try {
    if (!isUrl(base)) return await fs.promises.readFile(path.join(base, file));
    return await fetchPatiently(new URL(`${base}/${file.split('/').map(encodeURIComponent).join('/')}`), origin);
  } catch (error) {
    signal?.throwIfAborted();
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const askedMs = error instanceof Passing ? error.retryAfterMs : 0;
    const asked = askedMs > 0 ? `, and it asks for a pause of ${Math.ceil(askedMs / 1000)} s` : '';
    const cause = code === 'ENOENT' ? 'no such file' : message || code;
    throw new Unreachable(`${path.basename(file)}: ${cause}${asked}`, !isUrl(base) || message === 'HTTP 404', askedMs);
  }
}
