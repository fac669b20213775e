// Runs every curl example in the README and the docs against the real service, page by page, in order.

import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { useService } from './support/service.ts';
import { SLIP_CODES } from './support/slips.ts';

const service = useService({ THREADS: '2' });

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

const examplesOf = (page: string) =>
  [...readFileSync(page, 'utf8').matchAll(/^```sh\n(.*?)^```/gms)]
    .map(([, block]) => block)
    .filter((block) => block.includes('curl '));

/** The decimals and dates in a page's tables, after the first command. */
function resultsQuotedIn(page: string): string[] {
  const text = readFileSync(page, 'utf8').replaceAll('−', '-');
  const rows = text.slice(text.indexOf('```sh')).match(/^\|.*/gm);
  return rows.join('\n').match(/-?\d+\.\d+|\d{4}-\d\d-\d\d/g);
}

// A refused request fails the page. `jq -r .id` is the one use of jq, done here so that it need not be installed.
const PRELUDE = `
set -euo pipefail
curl() { command curl --fail-with-body --max-time 100 --noproxy '*' "$@"; }
jq() { [ "$*" = '-r .id' ] && node -p 'JSON.parse(fs.readFileSync(0, "utf8")).id'; }
`;

test.each(pages.filter((page) => examplesOf(page).length > 0))(
  'the curl examples of %s work',
  async (page) => {
    const script = examplesOf(page)
      .join('\n')
      .replace(/(http:\/\/)?localhost:3000/g, service.url);
    const run = await promisify(execFile)('bash', ['-c', PRELUDE + script], {
      cwd: service.folder,
      maxBuffer: 2 ** 26,
    }).catch((error) => error);
    expect(run.code ?? 0, `${run.stdout.slice(-600)}\n${run.stderr.slice(-600)}`).toBe(0);
    // Only the pages about these warnings may draw them.
    const drawn = SLIP_CODES.filter((code) => run.stdout.includes(`"code":"${code}"`));
    if (!['docs/slips.md', 'docs/rates.md'].includes(page)) expect(drawn).toEqual([]);
    if (page.includes('tutorial'))
      expect(resultsQuotedIn(page).filter((figure) => !run.stdout.includes(figure))).toEqual([]);
  },
);
