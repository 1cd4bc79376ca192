import { z } from 'zod';

export type KeyPath = readonly PropertyKey[];

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The schema and, in turn, each that it wraps: through defaults, optionals and the input side of conversions. */
export function wrappedSchemas(schema: z.ZodType): z.ZodType[] {
  const def = schema.def as { innerType?: z.ZodType; in?: z.ZodType; out?: z.ZodType };
  const inner = def.innerType ?? (def.in instanceof z.ZodTransform ? def.out : def.in);
  return inner ? [schema, ...wrappedSchemas(inner)] : [schema];
}

/** Every form that the input to a schema may take. */
function forms(schema: z.ZodType): z.ZodType[] {
  const core = wrappedSchemas(schema).at(-1) as z.ZodType;
  return core instanceof z.ZodUnion ? (core.options as z.ZodType[]).flatMap(forms) : [core];
}

/** The keys that a mapping may have, with their schemas. */
export function fieldsOf(schema: z.ZodType): Record<string, z.ZodType> {
  return Object.assign({}, ...forms(schema).map((form) => (form instanceof z.ZodObject ? form.shape : {})));
}

/** The words that a value may be. */
export function wordsOf(schema: z.ZodType): string[] {
  return forms(schema)
    .flatMap((form) =>
      form instanceof z.ZodEnum ? form.options : form instanceof z.ZodLiteral ? [...form.values] : [],
    )
    .filter((word) => typeof word === 'string');
}

export function accepts(schema: z.ZodType, ...types: z.ZodType['def']['type'][]): boolean {
  return forms(schema).some((form) => types.includes(form.def.type));
}

/** The schema of a mapping's value or a list's item. */
export function childSchema(schema: z.ZodType, key: PropertyKey): z.ZodType | undefined {
  for (const form of forms(schema)) {
    if (form instanceof z.ZodArray && typeof key === 'number') return form.element as z.ZodType;
    if (form instanceof z.ZodRecord) return form.valueType as z.ZodType;
    if (form instanceof z.ZodObject && Object.hasOwn(form.shape, key)) return form.shape[key as string];
  }
  return undefined;
}

export function schemaAt(schema: z.ZodType, path: KeyPath): z.ZodType | undefined {
  return path.reduce<z.ZodType | undefined>((parent, key) => parent && childSchema(parent, key), schema);
}

/** A copy of `value` with every scalar that the schema knows passed through `convert`. */
export function mapScalars(
  schema: z.ZodType | undefined,
  value: unknown,
  convert: (scalar: unknown, schema: z.ZodType) => unknown,
): unknown {
  if (!schema) return value;
  if (Array.isArray(value)) return value.map((item, index) => mapScalars(childSchema(schema, index), item, convert));
  if (!isMapping(value)) return convert(value, schema);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapScalars(childSchema(schema, key), item, convert)]),
  );
}

/** Every text among the values of nested mappings and lists, with its place. */
export function textsIn(value: unknown, at: KeyPath = []): { at: KeyPath; text: string }[] {
  if (typeof value === 'string') return [{ at, text: value }];
  const entries = Array.isArray(value) ? [...value.entries()] : isMapping(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => textsIn(item, [...at, key]));
}

export function formatKeyPath(path: KeyPath): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at ? '.' : ''}${String(key)}`)).join('');
}
