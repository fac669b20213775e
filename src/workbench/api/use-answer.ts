import { useEffect, useState } from 'preact/hooks';
import { type Problem, problemOf } from './client.ts';

export interface Answer<Value> {
  /** The last success, which may be for an earlier question. */
  value?: Value;
  /** The last failure, if no success came after it. */
  problem?: Problem;
  /** Whether the present question is still unanswered. */
  busy: boolean;
}

/** Asks whenever `question` changes, after a pause in typing, and drops the answer to an earlier one. */
export function useAnswer<Value>(
  question: unknown,
  ask: (signal: AbortSignal) => Promise<Value>,
  pauseMs = 0,
): Answer<Value> {
  const key = JSON.stringify(question);
  const [last, setLast] = useState<{ key?: string; value?: Value; problem?: Problem }>({});
  useEffect(() => {
    const control = new AbortController();
    const { signal } = control;
    const run = (): void => {
      ask(signal).then(
        (value) => signal.aborted || setLast({ key, value }),
        (error) => signal.aborted || setLast(({ value }) => ({ key, value, problem: problemOf(error) })),
      );
    };
    const timer = setTimeout(run, last.key === undefined ? 0 : pauseMs);
    return () => {
      clearTimeout(timer);
      control.abort();
    };
  }, [key]);
  return { value: last.value, problem: last.problem, busy: last.key !== key };
}

export interface Action {
  run(work: () => Promise<unknown>): void;
  problem?: Problem;
  busy: boolean;
}

/** For what a button starts. A second press while it runs does nothing. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  const run: Action['run'] = (work) => {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error) => setState({ busy: false, problem: problemOf(error) }),
    );
  };
  return { ...state, run };
}
