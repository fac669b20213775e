// Random files of subject rows: saved in any mixture of the usual ways, or damaged.
// A long run: FUZZ_ROUNDS=100000 FUZZ_SEED=2 npx vitest run test/data/fuzz
import Value from 'typebox/value';
import { expect, test } from 'vitest';
import { trialRows } from '../../bench/trial-rows.ts';
import { Analysis } from '../../schemas/analysis/analysis.ts';
import { Random } from '../../src/numerics/random.ts';
import { Refusal } from '../../src/refusal.ts';
import { rowAnalysis } from '../support/analysis.ts';
import { design } from '../support/design.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = 60_000 + 50 * ROUNDS;

const futility = { family: 'kim-demets', rho: 2 };
const sized = { looks: 3, futility, maxSampleSize: 50 };
const survival = design({
  looks: 3,
  futility,
  maxEvents: 30,
  endpoint: { type: 'survival', hazardRatio: 0.4 },
});
const binary = { type: 'binary', controlRate: 0.3, treatmentRate: 0.6, scale: 'risk-ratio' };
const ANALYSES = [
  [survival, {}],
  [survival, { strata: 'region' }],
  [survival, { covariates: 'age,grade' }],
  [
    design({ ...sized, endpoint: { type: 'normal', difference: 3, sd: 4, test: 't' } }),
    { responseColumn: 'score' },
  ],
  [design({ ...sized, endpoint: binary }), { responseColumn: 'responded' }],
];
const QUERY = { control: 'placebo', cutoffs: '2021-09-30,2022-12-31' };

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const DATES = [
  (y, m, d) => `${y}-${m}-${d}`,
  (y, m, d) => `${y}/${m}/${d} 08:30`,
  (y, m, d) => `${d}${MONTHS[m - 1]}${y}`,
  (y, m, d) => `${+d}-${MONTHS[m - 1]}-${y.slice(2)}`,
  (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${+m}/${+d}/${y}`,
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];
const ODD_CELLS = [
  ...'|.|NA|-1|0|1|2|-0|1e12|1e-320|1e999|1,234|1.234|0,5|99999|１２|yes|"|""|\0|\ufeff|;|,|\t|\n|\r'.split(
    '|',
  ),
  ...'placebo|drug|S1|time|__proto__|01/02/03|2021-02-30|1900-01-01|2200-12-31|months|(years)'.split('|'),
];
const ODD_HEADINGS = 'ADT AVAL AVALU PARAM PARAMCD CNSR TRTP event time arm entry id age'.split(' ');
const ODD_PARAMETERS = Object.entries({
  cutoffs: [undefined, '2021-01-20', '2021-03-01,2021-03-02,2200-01-01'],
  missing: ['omit'],
  missingValues: ['0', 'drug'],
  repeats: ['first', 'last', 'all'],
  treatment: ['drug'],
  where: ['grade:low', 'arm:drug', 'age:'],
  strata: ['subject', 'grade,region'],
  covariates: ['score,responded', 'subject', 'entry'],
  factors: ['age'],
  model: ['cox'],
  eventValues: ['0', '0,1'],
  dateFormat: ['day-first', 'year-first', 'excel', 'sas'],
  decimal: ['point', 'comma'],
  timeUnit: ['weeks', 'years'],
  firstDay: [0, 1],
  responseDays: [0.5, 200],
  fractionBy: ['information'],
  final: [true],
  overrun: [true],
});

function caseOf(round: number) {
  const random = new Random(SEED, round);
  const below = (count: number) => Math.floor(random.uniform() * count);
  const pick = (options) => options[below(options.length)];
  const rows = trialRows(pick([4, 12, 40, 40, 40]), 1 + below(2e9), pick([0.1, 0.7, 1]));
  const [plan, model] = pick(ANALYSES);
  return { below, pick, rows, plan, query: { ...QUERY, ...model } };
}

const tableOf = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)];
const joined = (table) => table.map((cells) => `${cells.join(',')}\n`).join('');

/** The rows as some program might save them. */
function saved({ below, pick, rows }): Buffer {
  const [delimiter, mark, date] = [pick([...',;\t|']), pick([...'.,']), pick(DATES)];
  const flags = pick([
    ['0', '1'],
    ['no', 'yes'],
    ['false', 'true'],
    [`0${mark}0`, `1${mark}0`],
  ]);
  const adam = below(3) === 0;
  const table = tableOf(
    rows.map(({ subject, arm, entry, time, event, ...row }) => ({
      ...row,
      [adam ? 'USUBJID' : 'subject']: subject,
      [adam ? 'TRTP' : 'arm']: arm,
      [adam ? 'STARTDT' : 'entry']: date(...entry.split('-')),
      ...(adam ? { AVAL: time, CNSR: String(1 - event) } : { time, event: flags[event] }),
      age: row.age.replace('.', mark),
      score: row.score.replace('.', mark),
      responded: flags[row.responded],
    })),
  );
  const turn = below(table[0].length);
  const written = (cell: string) => {
    const text = pick([cell, cell, cell.toUpperCase(), ` ${cell}\u00a0`]);
    return text.includes(delimiter) || below(5) === 0 ? `"${text}"` : text;
  };
  const lines = table.map((cells) =>
    [...cells.slice(turn), ...cells.slice(0, turn)].map(written).join(delimiter),
  );
  for (let n = below(3); n > 0; n--)
    lines.splice(below(lines.length), 0, pick(['', ' ', delimiter.repeat(4)]));
  for (let n = below(3); n > 0; n--)
    lines.unshift(pick(['Étude 12; export, final', `sep=${delimiter}`, '"Arm']));
  return pick(ENCODINGS)(lines.join(pick(['\n', '\r\n', '\r'])) + pick(['', '\n']));
}

/** A file and a query with up to four faults in cells, columns, rows, bytes or parameters. */
function damaged(trial) {
  const { below, pick, rows } = trial;
  const [table, query] = [tableOf(rows), { ...trial.query }];
  const fill = (column: number, value) => {
    for (const cells of table.slice(1)) cells[column] = value(cells);
  };
  const faults = [
    () => pick(table).splice(below(10), 1, pick(ODD_CELLS)),
    () => pick(table).splice(below(10), 1, pick(pick(table))),
    () => pick(table).splice(below(10), below(3)),
    () => table.splice(below(table.length), 0, [...pick(table)]),
    () => table[0].splice(below(10), 1, pick(ODD_HEADINGS)),
    () => table[0].splice(2, 3, 'STARTDT', 'AVAL', 'CNSR'),
    (values = [pick(ODD_CELLS), pick(ODD_CELLS)]) => fill(below(10), () => pick(values)),
    (from = below(10)) => fill(below(10), (cells) => cells[from]),
    ...Array(4).fill(([name, values] = pick(ODD_PARAMETERS)) =>
      Object.assign(query, { [name]: pick(values) }),
    ),
  ];
  for (let n = below(5); n > 0; n--) pick(faults)();
  if (below(4) > 0) return { file: Buffer.from(joined(table)), query };
  const file = saved(trial);
  for (let n = below(4); n > 0; n--) file[below(file.length)] = below(256);
  return { file: file.subarray(0, pick([file.length, below(file.length)])), query };
}

function outcomeOf(plan, file, query) {
  try {
    return { answer: rowAnalysis(plan, file, query) };
  } catch (error) {
    return error instanceof Refusal ? { refusal: error.faults[0] } : { crash: error.stack };
  }
}

function faultOf({ answer, refusal, crash }): string | undefined {
  if (crash) return crash;
  const words = refusal ? refusal.detail : answer.warnings.map(({ message }) => message).join(' ');
  if (/undefined|NaN|Infinity|\[object|Row 0/.test(words)) return words;
  if (refusal) return undefined;
  // JSON writes a number that is not finite as null, which some fields allow.
  const json = JSON.stringify(answer, (_, x) =>
    typeof x === 'number' && !Number.isFinite(x) ? String(x) : x,
  );
  const [departure] = Value.Errors(Analysis, JSON.parse(json));
  if (departure) return `${departure.instancePath} ${departure.message}`;
  const { rows, used, leftOut } = answer.data;
  const counted = leftOut.reduce((total, { count }) => total + count, used);
  return counted === rows && used === answer.looks.at(-1).sampleSize ? undefined : 'Rows went uncounted.';
}

test(
  'any mixture of the ways of saving gives the clean file’s result',
  () => {
    let answered = 0;
    for (let round = 0; round < ROUNDS / 4; round++) {
      const trial = caseOf(round);
      const clean = outcomeOf(trial.plan, joined(tableOf(trial.rows)), trial.query);
      const other = outcomeOf(trial.plan, saved(trial), trial.query);
      if (other.refusal?.detail.includes('no other row settles it')) continue;
      const result = ({ answer, refusal, crash }) => answer?.looks ?? refusal?.pointer ?? crash;
      expect(result(other), `round ${round}: ${other.refusal?.detail}`).toEqual(result(clean));
      if (clean.answer) answered++;
    }
    expect(answered).toBeGreaterThan(ROUNDS / 16);
  },
  TIMEOUT,
);

test(
  'a damaged file gets a refusal, or a finite answer that counts every row',
  () => {
    const faults = [];
    let answered = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const trial = caseOf(round);
      const { file, query } = damaged(trial);
      const outcome = outcomeOf(trial.plan, file, query);
      const fault = faultOf(outcome);
      if (fault) faults.push(`round ${round}, ${JSON.stringify(query)}: ${fault}`);
      if (outcome.answer) answered++;
    }
    expect(faults).toEqual([]);
    expect(answered).toBeGreaterThan(ROUNDS / 10);
  },
  TIMEOUT,
);
