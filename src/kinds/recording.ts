// How the looks of a trial are recorded. A kind whose boundaries take `{looks, final}` needs nothing of its own.
import type { TArray, TObject, TSchema } from 'typebox';
import type { Warning } from '../../schemas/common.ts';
import { input, output } from '../../schemas/fields.ts';
import type { RecordedLook } from '../../schemas/trials/history.ts';
import { entryFields, type NextLook, recordedFields } from '../../schemas/trials/trial.ts';
import { otherLookCount } from '../design/monitoring/issued.ts';
import { nextPlannedLook, type PlannedLooks } from '../design/monitoring/next-look.ts';
import { last } from '../numerics/arrays.ts';
import { conflict, repointed } from '../refusal.ts';
import type { Recording, Served } from './kind.ts';

/** A stored design with the looks of one trial's record. */
export type WithIssued<Design, Look = RecordedLook> = Design & { issued: readonly Look[] };

type Bound = { z?: number; count?: number } | null;

interface Answer {
  looks: (RecordedLook & { overrun?: boolean } & Partial<Record<(typeof SIDES)[number], Bound>>)[];
  warnings: Warning[];
}

const SIDES = ['efficacy', 'futility', 'harm'] as const;

/** The last guard: no answer leaves with a bound other than the one issued, whatever the kind does with `issued`. */
function checkKept(looks: Answer['looks'], issued: Answer['looks']): void {
  const value = (bound?: Bound): number | undefined => bound?.count ?? bound?.z;
  const k = issued.findIndex((look, i) => SIDES.some((side) => value(look[side]) !== value(looks[i][side])));
  if (k < 0) return;
  throw conflict(
    `/looks/${k}`,
    `Look ${k + 1} does not give the bounds that were issued for it. Check its size against the record.`,
  );
}

const lookOf = (schema: TSchema): TObject => ((schema as TObject).properties.looks as TArray<TObject>).items;

/** Recorded looks as a boundaries request lists them. */
export function sentLooks(looks: readonly Pick<RecordedLook, 'entered'>[]): object[] {
  return looks.map(({ entered: { date: _, final: __, ...size } }) => size);
}

/** The record of a kind, from its boundaries. `run` and the kind's analyses must honour the design's `issued`. */
export function lookByLook({ request, answer, run }: Served): Recording {
  const { title, properties, examples } = request as TObject & {
    title: string;
    examples: { looks: object[] }[];
  };
  const prefix = title.replace('BoundariesRequest', '');
  const entered = input(
    'One look as it really fell. It carries no outcome data.',
    { ...lookOf(request).properties, ...entryFields },
    { title: `${prefix}TrialLookRequest`, examples: [{ ...examples[0].looks[0], date: '2025-03-01' }] },
  );
  const defaults = Object.entries(properties).map(([name, field]) => [
    name,
    (field as { default?: unknown }).default,
  ]);
  return {
    entered,
    recorded: output(
      'One look with the bounds that were issued for it.',
      { ...lookOf(answer).properties, ...recordedFields(entered) },
      { title: `${prefix}TrialLook` },
    ),
    mostLooks: (properties.looks as { maxItems?: number }).maxItems ?? Infinity,
    issue(design: WithIssued<object>, now: RecordedLook['entered']): Omit<RecordedLook, 'entered'> {
      const sent = {
        ...Object.fromEntries(defaults),
        looks: sentLooks([...design.issued, { entered: now }]),
        final: now.final,
      };
      const { looks, warnings } = repointed(
        (pointer) => pointer.replace(/^\/looks(\/\d+)?/, ''),
        () => run(design as never, sent as never) as Answer,
      );
      checkKept(looks, [...design.issued]);
      return { ...last(looks), warnings };
    },
    next: (design: WithIssued<PlannedLooks>): NextLook => ({
      look: design.issued.length + 1,
      ...nextPlannedLook(design, design.issued.length, design.issued.at(-1)),
    }),
    judge(
      { issued }: WithIssued<object>,
      sent: { looks?: object[]; overrun?: boolean },
      analyse: () => unknown,
    ): unknown {
      // Data that come after a stop are no look of the record.
      const count = (sent.looks?.length ?? Number.NaN) - Number(sent.overrun ?? false);
      if (sent.looks && count !== issued.length) throw otherLookCount('/looks', count, issued.length);
      const analysis = analyse() as Answer;
      const looks = analysis.looks.filter((look) => !look.overrun);
      if (looks.length !== issued.length) throw otherLookCount('', looks.length, issued.length);
      checkKept(looks, [...issued]);
      return analysis;
    },
  };
}
