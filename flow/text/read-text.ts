import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../errors.js';

const MB: number = 1024 * 1024;
const CHUNK: Buffer = Buffer.allocUnsafe(256 * 1024);

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** Reads in chunks, because a pipe or a device does not know its size. */
function readBytes(file: string, limitBytes: number): Buffer | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    if (fs.fstatSync(descriptor).size > limitBytes) return undefined;
    const chunks: Buffer[] = [];
    for (let total = 0; total <= limitBytes; ) {
      const count = fs.readSync(descriptor, CHUNK);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(CHUNK.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

export interface Decoded {
  text: string;
  /** The file is not Unicode, so what it holds outside ASCII depends on a code page that it does not name. */
  isGuessed?: boolean;
}

function decode(bytes: Buffer): Decoded {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return { text: new TextDecoder('utf-16le').decode(bytes) };
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return { text: new TextDecoder('utf-16be').decode(bytes) };
  }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    // Every format read here is ASCII outside comments and names, so the code page cannot change a number.
    return { text: new TextDecoder('windows-1252').decode(bytes), isGuessed: true };
  }
}

/** A user's text file, plain or gzipped, in UTF-8, UTF-16 or Windows-1252, with no byte-order mark and `\n` line ends. */
export function readText(file: string, limitMb = 64): string {
  return readDecoded(file, limitMb).text;
}

export function readDecoded(file: string, limitMb: number): Decoded {
  return textOf(readUnzipped(file, limitMb), file);
}

/** The bytes of a user's file, plain or gzipped. */
export function readUnzipped(file: string, limitMb: number): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readBytes(file, limitMb * MB);
    if (bytes?.[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { maxOutputLength: limitMb * MB });
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_BUFFER_TOO_LARGE') throw new InputError(`Cannot read ${file}: ${REASONS[code] ?? message}.`);
    bytes = undefined;
  }
  if (!bytes) throw new InputError(`${file} is larger than the limit of ${limitMb} MB for this kind of file.`);
  return bytes;
}

export function textOf(bytes: Buffer, file: string): Decoded {
  const { text, isGuessed } = decode(bytes);
  if (text.includes('\0')) throw new InputError(`${file} is not a text file in UTF-8 or UTF-16.`);
  return { text: text.replace(/\r\n?/g, '\n'), isGuessed };
}
