import type { VNode } from 'preact';
import type { Design, Source } from '../api/answers.ts';
import { useAnswer } from '../api/use-answer.ts';
import { Failure } from '../parts/messages.tsx';
import { loadViews, PlotPanel, usePlotChoice } from '../parts/plots.tsx';
import { DataTable, Facts, Tiles } from '../parts/tables.tsx';
import { type Calendar, DAYS_IN, scheduleOf, tilesOf } from './summary.ts';

interface CalendarProps {
  calendar: Calendar;
  onCalendar(calendar: Calendar): void;
}

function CalendarFields({ calendar, onCalendar }: CalendarProps): VNode {
  return (
    <div class="calendar">
      <label class="stacked">
        First subject enters
        <input
          type="date"
          defaultValue={calendar.start}
          onInput={({ currentTarget: { value } }) => value && onCalendar({ ...calendar, start: value })}
        />
      </label>
      <label class="stacked">
        Times are in
        <select
          value={calendar.unit}
          onChange={(event) =>
            onCalendar({ ...calendar, unit: event.currentTarget.value as Calendar['unit'] })
          }
        >
          {Object.keys(DAYS_IN).map((unit) => (
            <option key={unit}>{unit}</option>
          ))}
        </select>
      </label>
    </div>
  );
}

/** `source` is the request that gave `design`. */
export function Results(props: CalendarProps & { design: Design; source: Source }): VNode {
  const { design, source, calendar } = props;
  const [choice, setChoice] = usePlotChoice();
  const unit = design.duration && calendar.unit;
  const views = useAnswer([design.id, choice, unit], (signal) => loadViews([source], choice, signal, unit));
  const schedule = scheduleOf(design, calendar);
  return (
    <>
      <Tiles tiles={tilesOf(design, calendar)} />
      <Failure problem={views.problem} />
      <div class={views.problem ? 'panels stale' : 'panels'} aria-busy={views.busy}>
        <div class="beside">
          {design.looks && <PlotPanel views={views.value} choice={choice} onChange={setChoice} />}
          <section class="card aside" aria-label={schedule ? 'Dates' : 'Summary'}>
            {schedule ? (
              <>
                <DataTable table={schedule} />
                <CalendarFields {...props} />
              </>
            ) : (
              <Facts facts={views.value?.facts ?? []} />
            )}
          </section>
        </div>
        {views.value && (
          <section class="card" aria-label="Tables">
            {views.value.tables.map((table) => (
              <DataTable key={table.caption} table={table} />
            ))}
            {schedule && <Facts facts={views.value.facts} />}
          </section>
        )}
      </div>
    </>
  );
}
