import type { z } from 'zod';

/** A stored file cannot be used. The message continues a sentence that starts with the file's name. */
export class FormatError extends Error {
  override name = 'FormatError';
}

/** Reads JSON that opsc-flow wrote in format `version`, telling a newer format from a damaged file. */
export function parseStored<Schema extends z.ZodType>(text: string, schema: Schema, version: number): z.output<Schema> {
  let data: { schema?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch {
    throw new FormatError('is damaged: it is not complete JSON');
  }
  if (typeof data?.schema === 'number' && data.schema > version) {
    throw new FormatError(`has format ${data.schema}, and this opsc-flow reads up to ${version}: update opsc-flow`);
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new FormatError(`is damaged: ${[path.join('.'), message].filter(Boolean).join(': ')}`);
}
