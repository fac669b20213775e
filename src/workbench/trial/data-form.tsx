// A question about a trial's data, which come as a file of subject rows or as typed figures.
// The data and the answer live in this component's memory alone, and end with it.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Call } from '../api/client.ts';
import { querySchema, type Route } from '../api/contract.ts';
import { useAnswer } from '../api/use-answer.ts';
import { SchemaForm } from '../form/form.tsx';
import { errorsOf } from '../form/notes.tsx';
import { emptyValue, type Fields, type Schema } from '../form/schema.ts';
import { Choices } from '../parts/choices.tsx';
import { Failure } from '../parts/messages.tsx';
import { DropZone } from './drop-zone.tsx';

interface DataFormProps<Result> {
  name: string;
  route: Route;
  /** The schema of the typed figures. */
  figures: Schema;
  start: 'file' | 'figures';
  /** The fields that stay in view, for each way of giving the data. */
  leading: Record<'file' | 'figures', string[]>;
  submit: string;
  about: string;
  ask(call: Call): Promise<Result>;
  show(result: Result, call: Call): ComponentChildren;
}

const SOURCES = { file: 'From a file', figures: 'From typed figures' };

export function DataForm<Result>(props: DataFormProps<Result>): VNode {
  const [source, setSource] = useState(props.start);
  const [cleared, setCleared] = useState(0);
  return (
    <>
      <div class="toolbar">
        <Choices label="Data" options={SOURCES} value={source} onChange={setSource} />
        <button type="button" class="small" onClick={() => setCleared(cleared + 1)}>
          Clear the data
        </button>
      </div>
      <Question key={`${source} ${cleared}`} {...props} source={source} />
    </>
  );
}

function Question<Result>(props: DataFormProps<Result> & { source: 'file' | 'figures' }): VNode {
  const { name, route, figures, source } = props;
  const schema = source === 'file' ? querySchema(route, ['format']) : figures;
  const [fields, setFields] = useState(emptyValue(schema) as Fields);
  const [file, setFile] = useState<File>();
  const [asked, setAsked] = useState<{ number: number; call?: Call }>({ number: 0 });
  const answer = useAnswer(asked.number, async (signal) => {
    const { call } = asked;
    if (call && !call.body) throw new Error('Choose a data file first.');
    return call && { call, result: await props.ask({ ...call, signal }) };
  });
  const ask = (body: File | undefined): void =>
    setAsked({
      number: asked.number + 1,
      call: source === 'file' ? { body, query: fields } : { body: fields },
    });
  const choose = (chosen: File): void => {
    setFile(chosen);
    ask(chosen);
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    ask(file);
  };
  // An answer for other data must never stand beside these.
  const shown = !answer.busy && !answer.problem && answer.value;
  const edited = shown && (shown.call.query ?? shown.call.body) !== fields;
  return (
    <div class="question">
      <form class="card" aria-label={props.submit} autocomplete="off" onSubmit={submit}>
        {source === 'file' && <DropZone file={file} onFile={choose} />}
        <SchemaForm
          name={name}
          schema={schema}
          value={fields}
          notes={errorsOf(answer.problem)}
          leading={props.leading[source]}
          onChange={setFields}
        />
        <div class="actions">
          <button type="submit" class="primary">
            {props.submit}
          </button>
        </div>
      </form>
      <div class="panels" aria-busy={answer.busy}>
        <Failure problem={answer.problem} />
        <p role="status" class={shown && !edited ? 'unseen' : 'card empty'} hidden={!!answer.problem}>
          {edited
            ? `The form has changed. Press “${props.submit}”.`
            : shown
              ? 'Done.'
              : answer.busy && asked.call
                ? 'Working…'
                : props.about}
        </p>
        {shown && !edited && props.show(shown.result, shown.call)}
      </div>
    </div>
  );
}
