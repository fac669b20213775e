// Which field a warning is about. A warning has no pointer, so it is told from its words or its code.
import type { Warning } from '../api/answers.ts';
import type { Note } from '../form/notes.tsx';
import { type Fields, fieldsOf, isFields, type Schema, variantFor, variantsOf } from '../form/schema.ts';

/** For a warning whose message names no field: the first of these that the form has. */
const PLACES: [code: RegExp, ...pointers: string[]][] = [
  [/over-powered/, '/maxEvents', '/maxSampleSize', '/maxInformation', '/power'],
  [/power/, '/power'],
  [/weights|at-risk/, '/endpoint/test'],
  [/allocation/, '/endpoint/allocationRatio'],
  [/search/, '/search'],
  [/accrual/, '/endpoint/accrual'],
  [/inflation/, '/inflationFactor', '/futility', '/efficacy'],
  [/bounds-meet|futility|beta/, '/futility'],
  [/harm/, '/harm'],
  [/efficacy|spend/, '/efficacy'],
  [/look|not-rounded/, '/looks'],
  [/alpha|familywise/, '/alpha'],
  [/optim/, '/minimize'],
  [/reversal|pipeline/, '/pipeline'],
  [/sample|approximat/, '/endpoint'],
];

function pointersIn(schema: Schema, value: unknown, pointer: string): string[] {
  const variant = isFields(value) ? variantFor(variantsOf(schema), value) : undefined;
  return fieldsOf(variant ?? {}).flatMap(([name, field]) => [
    `${pointer}/${name}`,
    ...pointersIn(field, (value as Fields)[name], `${pointer}/${name}`),
  ]);
}

export function placedWarnings(warnings: readonly Warning[], schema: Schema, request: Fields): Note[] {
  const pointers = pointersIn(schema, request, '');
  return warnings.map(({ code, message }) => {
    const named = (message.match(/\b[a-z]+[A-Z]\w+|\b(futility|harm|efficacy)(?= bound)/g) ?? []).flatMap(
      (name) => pointers.filter((pointer) => pointer.endsWith(`/${name}`)),
    );
    const byCode = PLACES.flatMap(([pattern, ...places]) => (pattern.test(code) ? places : []));
    const pointer = [...named, ...byCode].find((place) => pointers.includes(place)) ?? '';
    return { pointer, detail: message, level: 'warning' };
  });
}
