// Labels and ranges in words, made from the names and limits in a schema.
import { type Schema, variantsOf } from './schema.ts';

/** Words whose spelling a change of case does not give. */
const SPELLINGS: Record<string, string> = {
  sd: 'SD',
  cv: 'CV',
  rmst: 'RMST',
  sas: 'SAS',
  max: 'maximum',
  demets: 'DeMets',
  decani: 'DeCani',
  obrien: 'O’Brien',
  weibull: 'Weibull',
};

const SURNAMES =
  /^(lan|kim|hwang|shih|wang|haybittle|pampallona|lachin|fleming|magirr|obrien|xi|farrington|miettinen)-/;

const HYPHENATED = /^(log-rank|multi-arm|max-combo|non-)/;

const SYMBOLS: Record<string, string> = { alpha: 'α', rho: 'ρ', gamma: 'γ', delta: 'Δ', theta: 'θ', nu: 'ν' };

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const spelled = (word: string): string => (Object.hasOwn(SPELLINGS, word) ? SPELLINGS[word] : word);

/** `hazardRatio` as "Hazard ratio". */
export function fieldLabel(name: string): string {
  if (/^[zp]$/.test(name)) return name;
  const words = name.split(/(?=[A-Z])/).map((word) => spelled(word.toLowerCase()));
  const label = capitalised(words.join(' ').replace('follow up', 'follow-up'));
  return Object.hasOwn(SYMBOLS, name) ? `${label} (${SYMBOLS[name]})` : label;
}

/** `risk-ratio` as "Risk ratio", and `kim-demets` as "Kim-DeMets". */
export function choiceLabel(choice: unknown): string {
  const name = String(choice);
  if (name.length === 1) return name;
  const words = name.split('-').map(spelled);
  if (SURNAMES.test(name)) return words.map(capitalised).join('-').replace('Lan-DeMets-', 'Lan-DeMets ');
  return capitalised(words.join(HYPHENATED.test(name) ? '-' : ' '));
}

/** Limits beyond these only keep the arithmetic finite, and would not help a reader. */
const [TINY, HUGE] = [1e-8, 1e6];

function limitsOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  const nearZero = minimum !== undefined && minimum > 0 && minimum < TINY;
  const limits: [string, number | undefined][] = [
    ['at least', nearZero ? undefined : minimum],
    ['above', nearZero ? 0 : exclusiveMinimum],
    ['at most', maximum],
    ['below', exclusiveMaximum],
  ];
  const shown = limits.filter(([, limit]) => limit !== undefined && Math.abs(limit) < HUGE);
  const words = shown
    .map(([relation, limit]) => `${relation} ${String(limit).replace('-', '−')}`)
    .join(' and ');
  return words.replace(/^at least (\S+) and at most/, 'from $1 to');
}

/** The description of a field that is typed, what each alternative means, and its range. */
export function helpFor(schema: Schema): string {
  const variants = variantsOf(schema);
  const meanings =
    variants.length > 1
      ? variants.map(({ description = '' }, i) =>
          i > 0 ? `Or ${description.replace(/^./, (first) => first.toLowerCase())}` : description,
        )
      : [];
  const [{ items, ...only }] = variants;
  const limits = variants.length === 1 ? limitsOf(items ? variantsOf(items)[0] : only) : '';
  const range = limits && `${capitalised(items ? `each ${limits}` : limits)}.`;
  const commas = variants.some((one) => one.items) && !/comma/i.test(schema.description ?? '');
  return [schema.description, ...meanings, range, commas && 'Separate entries with commas.']
    .filter(Boolean)
    .join(' ');
}
