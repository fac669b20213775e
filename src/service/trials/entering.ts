// Entering and amending looks. An entry takes the next number of the history, which only one writer can get.
import type { HistoryEntry } from '../../../schemas/trials/history.ts';
import type { EnteredLook } from '../../../schemas/trials/trial.ts';
import { isQuick } from '../../kinds/dispatch.ts';
import { checkDate } from '../../kinds/trials.ts';
import { conflict } from '../../refusal.ts';
import { canonicalJson } from '../hash.ts';
import type { Services } from '../services.ts';
import { isByThisRelease, looksIn, nextEntry, type ShownLook } from './chain.ts';
import { openTrial, type Trial, trialDesignJson } from './trial.ts';

/** A history is read whole at each request. */
const MOST_AMENDMENTS = 200;

export interface LookEntry {
  number: number;
  entered: EnteredLook;
  /** Given for an amendment. */
  reason?: string;
  by: string;
}

export interface EnteredResult {
  look: ShownLook;
  created: boolean;
}

/** The order in which a graph's hypotheses are listed means nothing, and `skipped: false` says nothing. */
function figuresOf(entered: EnteredLook & { hypotheses?: { skipped?: boolean }[] }): string {
  const hypotheses = entered.hypotheses?.map((one) => canonicalJson({ skipped: false, ...one })).sort();
  return canonicalJson({ ...entered, hypotheses });
}

const same = (one: EnteredLook, other: EnteredLook): boolean => figuresOf(one) === figuresOf(other);

/** The look, if it stands already as `entry` asks. Refuses an entry that the record contradicts. */
function checkLook({ looks }: Trial, { number, entered }: LookEntry): ShownLook | undefined {
  const standing = looks[number - 1];
  if (standing) {
    if (same(standing.entered, entered)) return standing;
    const advice =
      number === looks.length
        ? `To correct it, send the look with a reason to POST /trials/{id}/looks/${number}/amendments.`
        : 'Later bounds rest on it, so it cannot be changed.';
    throw conflict(
      '',
      `Look ${number} is in the record with other figures: ${JSON.stringify(standing.entered)}. ${advice}`,
    );
  }
  if (looks.at(-1)?.final) {
    throw conflict(
      '',
      `The trial ended at look ${looks.length}, which spent all of alpha. If that was an interim look, amend it.`,
    );
  }
  if (number === looks.length + 1) return undefined;
  throw conflict(
    '/n',
    `This is look ${number}, but the next in the record is look ${looks.length + 1}. Enter every look, in order.`,
  );
}

function checkAmendment(
  { looks, history }: Trial,
  { number, entered, reason }: LookEntry,
): ShownLook | undefined {
  const standing = looks[number - 1];
  if (!standing)
    throw conflict(
      '/n',
      `Look ${number} is not in the record. Enter it with PUT /trials/{id}/looks/${number}.`,
    );
  const amendments = history.filter((entry) => entry.action === 'look-amended');
  const earlier = amendments.findLast(
    (entry) => entry.look?.look === number && entry.reason === reason && same(entry.look.entered, entered),
  );
  if (earlier?.entry === standing.entry) return standing;
  // A late repeat of an old request must not undo the amendment after it.
  if (earlier) {
    throw conflict(
      '/reason',
      `This amendment is entry ${earlier.entry}, and the look was amended again since. To go back to it, give another reason.`,
    );
  }
  if (number < looks.length) {
    throw conflict(
      '/n',
      `Only the latest look can be amended, which is look ${looks.length}. Its bounds rest on those of look ${number}.`,
    );
  }
  if (same(standing.entered, entered))
    throw conflict('', `Look ${number} has these figures already, so there is nothing to amend.`);
  if (amendments.length < MOST_AMENDMENTS) return undefined;
  throw conflict('', `The trial has had ${MOST_AMENDMENTS} amendments, which is the limit.`);
}

/** Issues the look's bounds, and resolves once they are on disk. */
export async function enterLook(services: Services, trial: Trial, sent: LookEntry): Promise<EnteredResult> {
  const { number, reason, by } = sent;
  const amends = reason !== undefined;
  // An amendment restates the look, but need not repeat its date.
  const date = sent.entered.date ?? (amends ? trial.looks[number - 1]?.date : undefined);
  const entered = { ...sent.entered, date };
  checkDate(entered);
  const standingIn = (now: Trial): ShownLook | undefined =>
    (amends ? checkAmendment : checkLook)(now, { ...sent, entered });
  const standing = standingIn(trial);
  if (standing) return { look: standing, created: false };

  const foreign = trial.looks
    .filter(({ entry }) => !isByThisRelease(trial.history[entry - 1]))
    .map(({ look }) => look);
  const task = { design: trialDesignJson(trial, number - 1), entered, foreign };
  const pace = { quick: isQuick('boundaries', trial.design.json), sort: 'boundaries' };
  const look = JSON.parse(await services.pool.run('issueLook', task, pace));
  const action: HistoryEntry['action'] = amends ? 'look-amended' : 'look-entered';
  const entry = nextEntry(trial.history, { trial: trial.id, action, by, look, reason });
  if (await services.store.trials.append(trial.id, entry.entry, JSON.stringify(entry)))
    return { look: looksIn([entry])[number - 1], created: true };

  const winner = standingIn(await openTrial(services, trial.id));
  if (winner) return { look: winner, created: false };
  throw conflict(
    '',
    'Another entry was made for this trial at the same moment, and this one was not kept. Read the trial, and send it again if it still applies.',
  );
}
