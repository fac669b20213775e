// The largest and worst files, against the real program's memory. Linux only. Run by .ci/deployments.
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { eventually, serveProcess } from '../support/jobs.ts';

const MiB = 2 ** 20;
const HEADER = 'subject,arm,response,note\n';

/** Bytes of Shift-JIS text, half of which Windows-1252 maps beyond Latin-1. */
const JAPANESE = '\x93\xfa\x96\x7b\x8c\xea\x82\xcc';

const bytes = (text: string, encoding: BufferEncoding = 'latin1') => Buffer.from(text, encoding);

/** The start, then `fill` again and again up to 99 MiB, then the end. */
const filled = (start: string, fill: string, end = '') =>
  Buffer.concat([
    bytes(start),
    Buffer.alloc(99 * MiB - ((99 * MiB) % fill.length), fill, 'latin1'),
    bytes(end),
  ]);

function rows(count: number, note: string, encoding?: BufferEncoding) {
  const row = (n: number) => `${n},${n % 2 ? 'treatment' : 'control'},${(n * 7919) % 101},${note}\n`;
  return Buffer.concat(
    [HEADER, ...Array.from({ length: count }, (_, n) => row(n))].map((line) => bytes(line, encoding)),
  );
}

async function program() {
  const server = await serveProcess({ THREADS: '2' });
  const design = { looks: 1, endpoint: { type: 'normal', difference: 0.01, sd: 1 } };
  const { id } = (await server.http.post('/designs').send(design)).body;
  const address = `${server.url}/designs/${id}/analyses?treatment=treatment&control=control`;
  const peak = () =>
    Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'))[1]) * 1024;
  return { ...server, address, peak };
}

const COLUMNS = ['subject', 'arm', 'response'].map((name) => ({ name }));
const DATASET = `{"datasetJSONVersion":"1.1.0","columns":${JSON.stringify(COLUMNS)},"rows":[`;

const FILES: [string, () => Buffer, number, string?][] = [
  ['Shift-JIS in a column that is not read', () => rows(490_000, JAPANESE.repeat(23)), 200],
  ['UTF-8 beyond Latin-1', () => rows(100_000, `${'a'.repeat(1000)}€`, 'utf8'), 200],
  ['UTF-16', () => rows(100_000, 'a'.repeat(490), 'utf16le'), 200],
  [
    'short lines that quoted breaks join into one record',
    () => filled(`${HEADER}1,"`, `",${'ab,'.repeat(90)}"\n`, '"'),
    400,
  ],
  [
    'one cell of doubled quotation marks',
    () => filled(`${HEADER}1,control,1,"`, `${'a""'.repeat(90)}\n`, '"'),
    400,
  ],
  ['one line', () => filled(HEADER, '\x80,'), 422],
  ['line breaks alone, compressed', () => gzipSync(filled(HEADER, '\n'), { level: 1 }), 422],
  ['Dataset-JSON with one endless row', () => filled(`${DATASET}[`, '1,', '1]]}'), 422, 'application/json'],
  ['JSON', () => filled('[', '1,', '1]'), 413, 'application/json'],
];

describe.runIf(process.env.TEST_DEPLOYMENTS)('about 100 MiB', () => {
  test.each(FILES)('of %s is answered, in under 1 GB', async (name, file, status, type = 'text/csv') => {
    const { address, peak, http } = await program();
    const answer = await fetch(address, { method: 'POST', headers: { 'content-type': type }, body: file() });
    expect(answer.status, (await answer.text()).slice(0, 300)).toBe(status);
    await http.get('/ready').expect(200);
    console.log(`${name}: ${Math.round(peak() / 1e6)} MB`);
    expect(peak()).toBeLessThan(1e9);
  });

  test('sent and abandoned again and again, while every thread is busy, does not pile up', async () => {
    const { address, peak, http } = await program();
    const metrics = async () => (await http.get('/metrics')).text;
    const endpoint = { type: 'normal', difference: 0.4, sd: 1, allocationRatio: 2 };
    for (let n = 0; n < 200; n++) {
      const slow = { treatments: 8, looks: 5, power: 0.8 + n / 10_000, endpoint };
      http
        .post('/designs/multi-arm')
        .send(slow)
        .catch(() => undefined);
    }
    await eventually(async () => expect(await metrics()).toMatch(/\{lane="slow"\} 1\d\d/));
    const [before, file] = [peak(), Buffer.alloc(90 * MiB, HEADER)];
    for (let attempt = 1; attempt <= 12; attempt++) {
      const upload = request(address, { method: 'POST', headers: { 'content-type': 'text/csv' } });
      await new Promise((sent) => upload.on('error', () => undefined).end(file, sent));
      await new Promise((resolve) => setTimeout(resolve, 150));
      upload.destroy();
    }
    await eventually(async () => expect(await metrics()).toContain('{kind="uploads"} 0\n'));
    expect(await metrics()).toMatch(/route="\/designs\/:id\/analyses",status="499"\} \d/);
    console.log(`abandoned: ${Math.round((peak() - before) / 1e6)} MB more`);
    expect(peak() - before).toBeLessThan(0.8e9);
  });
});
