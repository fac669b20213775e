// What an unknown name may have meant: a field in another place, another tool's name for it, or a misspelling.
import { distance } from 'fastest-levenshtein';
import { type JsonSchema, variantsOf } from './json-schema.ts';
import { OTHER_CHOICES, OTHER_FIELDS } from './other-tools.ts';

const LONGEST_NAME = 60;

const NO_HARM_BOUND =
  ' Only a design from POST /designs has a harm bound, since this method allows for one lower bound. Here a non-binding futility bound can stop for harm.';

function plain(word: string): string {
  return word
    .slice(0, LONGEST_NAME)
    .toLowerCase()
    .replace(/[-_ .]/g, '');
}

/** The known name that differs by a slip of the keyboard, or holds the given one or is held in it. */
function nearest(name: string, known: readonly string[]): string | undefined {
  const given = plain(name);
  const tolerated = given.length < 3 ? 0 : Math.min(3, Math.floor((given.length + 1) / 3));
  const cost = (word: string): number => {
    const [shorter, longer] = [given, plain(word)].sort((a, b) => a.length - b.length);
    const edits = distance(shorter, longer);
    if (edits <= tolerated && 2 * edits < shorter.length) return edits;
    return shorter.length >= 4 && longer.includes(shorter) ? LONGEST_NAME + edits : Infinity;
  };
  const best = known.reduce((chosen, word) => (cost(word) < cost(chosen) ? word : chosen));
  return cost(best) < Infinity ? best : undefined;
}

/** The fields that have a field of this name inside them. */
function homesOf(name: string, properties: Record<string, JsonSchema>): string[] {
  return Object.keys(properties).filter((key) =>
    variantsOf(properties[key]).some((variant) => Object.hasOwn(variant.properties ?? {}, name)),
  );
}

function suggestion(name: string, properties: Record<string, JsonSchema>): string {
  const homes = homesOf(name, properties);
  if (homes.length > 0) return ` It belongs inside ${homes.join(' or ')}.`;
  if (name === 'harm' && Object.hasOwn(properties, 'futility')) return NO_HARM_BOUND;
  for (const [names, field, meaning] of OTHER_FIELDS) {
    if (!names.split(' ').some((other) => plain(other) === plain(name))) continue;
    const places = Object.hasOwn(properties, field)
      ? [field]
      : homesOf(field, properties).map((home) => `${home}.${field}`);
    if (places.length > 0) return ` Give ${places.join(' or ')}${meaning ? `, ${meaning}` : ''}.`;
  }
  const near = nearest(name, Object.keys(properties));
  return near ? ` The nearest is ${near}.` : '';
}

/** The sentences that follow "… is not a known field." */
export function unknownFieldAdvice(name: string, properties: Record<string, JsonSchema>): string {
  const known = Object.keys(properties);
  if (known.length === 0) return ' This route takes none.';
  return `${suggestion(name, properties)} Known here: ${known.join(', ')}.`;
}

/** For another tool's name of a boundary family, sent as the family or in place of the whole bound. */
export function choiceHint(schema: JsonSchema, value: unknown): string {
  if (typeof value !== 'string') return '';
  const ours = OTHER_CHOICES.find(([names]) =>
    names.split(' ').some((other) => plain(other) === plain(value)),
  )?.[1];
  if (!ours) return '';
  if (schema.enum?.includes(ours)) return ` Here that is ${ours}.`;
  const fits = variantsOf(schema).some(({ properties }) => properties?.family?.enum?.includes(ours));
  return fits ? ` Send ${JSON.stringify({ family: ours })}.` : '';
}
