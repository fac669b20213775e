// The whole HTTP path, beside gsDesign behind plumber and a bare Fastify route.
import { fileURLToPath } from 'node:url';
import { designRate, newDesign, perSecond, postDesigns, sameDesign } from './load.ts';
import { median, type Row } from './measure.ts';
import { megabytes, NOT_INSTALLED, withServer, withService } from './process.ts';

const ECHO = [process.execPath, fileURLToPath(new URL('./echo-server.js', import.meta.url))];

const PLUMBER = [
  'Rscript',
  '-e',
  `if (!require(plumber) || !require(gsDesign)) quit(status = ${NOT_INSTALLED})
  answer <- function(looks, power) {
    x <- gsDesign(k = looks, beta = 1 - power)
    list(efficacy = x$upper$bound, futility = x$lower$bound, information = x$n.I, expected = x$en)
  }
  pr_run(pr_post(pr(), "/designs", answer), port = as.integer(Sys.getenv("PORT")), docs = FALSE)`,
];

const MANY_DESIGNS = 100_000;
const MEMORY_LIMIT_MB = 300;

const ROUNDS = 7;

/** The median rate of each server. They take turns, so that a slow spell of the machine falls on both. */
async function repeatRates(urls: readonly string[]): Promise<number[]> {
  const rates = urls.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, url] of urls.entries()) rates[i].push(await postDesigns(url, sameDesign, { duration: 3 }));
  }
  return rates.map(median);
}

export async function run(): Promise<Row[]> {
  const plumber = await withServer(PLUMBER, {}, ({ url }) => designRate(url, newDesign));
  return withService({}, async ({ url, memory }) => {
    const fresh = await designRate(url, newDesign);
    const [cached, echo] = await withService({}, (bare) => repeatRates([url, bare.url]), ECHO);
    await postDesigns(url, newDesign, { amount: MANY_DESIGNS });
    const { peak } = memory();
    return [
      {
        work: 'New five-look designs, computed and stored',
        ours: perSecond(fresh),
        against: plumber ? `gsDesign behind plumber, ${perSecond(plumber)}` : 'plumber not installed',
        ratio: plumber && fresh / plumber,
        atLeast: 15,
      },
      {
        work: 'Cached designs',
        ours: perSecond(cached),
        against: `bare Fastify echo, ${perSecond(echo)}`,
        ratio: cached / echo,
        atLeast: 1 / 3,
      },
      {
        work: `Peak memory after ${MANY_DESIGNS} more distinct designs`,
        ours: megabytes(peak),
        against: megabytes(MEMORY_LIMIT_MB),
        ratio: peak / MEMORY_LIMIT_MB,
        atMost: 1,
      },
    ];
  });
}
