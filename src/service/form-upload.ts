// multipart/form-data, as curl -F and a browser's form send it: one file, and fields that are query parameters.

import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { invalid, Refusal } from '../refusal.ts';

const LIMITS = { files: 1, fields: 100, parts: 101, fieldSize: 4096, headerPairs: 20 };

/** The parser works this much at a time, so that other requests go on. */
const SLICE_BYTES = 2 ** 18;

const ONE_FILE = 'Send one file, as in curl -F file=@subjects.xpt -F control=Placebo.';

export interface Form {
  file: Buffer;
  fields: [name: string, value: string][];
}

async function* slicesOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    yield bytes.subarray(at, at + SLICE_BYTES);
    await setImmediate();
  }
}

async function partsOf(bytes: Buffer, contentType: string): Promise<Form> {
  const { Busboy } = await import('@fastify/busboy');
  const parser = new Busboy({ headers: { 'content-type': contentType }, limits: LIMITS });
  const fields: Form['fields'] = [];
  let chunks: Buffer[] | undefined;
  const refuse = (fault: string): void =>
    void parser.destroy(invalid('', `The form has ${fault}. ${ONE_FILE}`));
  parser.on('file', (_name, stream) => {
    chunks = [];
    stream.on('data', (chunk: Buffer) => chunks?.push(chunk)).on('error', (error) => parser.destroy(error));
  });
  parser.on('field', (name, value, _nameCut, valueCut) => {
    if (valueCut || value.includes('\n')) refuse('a file’s text in a field');
    // A browser sends the boxes that were left empty too.
    else if (value !== '') fields.push([name, value]);
  });
  parser.on('filesLimit', () => refuse('more than one file'));
  for (const limit of ['fieldsLimit', 'partsLimit'])
    parser.on(limit, () => refuse(`over ${LIMITS.fields} fields`));
  await pipeline(slicesOf(bytes), parser);
  if (!chunks) throw invalid('', `The form has no file. ${ONE_FILE}`);
  // The file is moved to the front of the body, where a copy would double the memory.
  let length = 0;
  for (const chunk of chunks as Buffer[]) length += chunk.copy(bytes, length);
  return { file: bytes.subarray(0, length), fields };
}

export async function readForm(bytes: Buffer, contentType: string): Promise<Form> {
  try {
    return await partsOf(bytes, contentType);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw invalid('', `The form is cut short, or its Content-Type does not name its boundary. ${ONE_FILE}`);
  }
}
