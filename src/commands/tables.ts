// trialbounds tables [NAME ...] [--replicates N] [--seed N]: published simulations rerun, ours beside theirs.
import { parseArgs } from 'node:util';
import { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { StartupError } from '../config.ts';
import { Refusal } from '../refusal.ts';
import { validatorFor } from '../service/validation/validator.ts';
import { paperTables } from '../validate/tables/index.ts';
import { type PaperTable, type Rerun, rerunRow } from '../validate/tables/table.ts';

const USAGE = `Usage: trialbounds tables [NAME ...] [--replicates N] [--seed N]. A name, or the start of several:
${paperTables.map(({ name }) => name).join(', ')}.`;

const CELL_WIDTH = 17;

const readRequest = validatorFor(SimulationRequest);

/** The schema reads and checks these. */
interface Settings {
  replicates?: string;
  seed?: string;
}

function readArguments(args: string[]): { tables: PaperTable[]; settings: Settings } {
  try {
    const options = { replicates: { type: 'string' }, seed: { type: 'string' } } as const;
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const named = (start: string): PaperTable[] => {
      const found = paperTables.filter(({ name }) => name.startsWith(start.toLowerCase()));
      if (found.length === 0) throw new Error(`"${start}" is not a table.`);
      return found;
    };
    readRequest({ design: { looks: 1 }, ...values });
    return { tables: positionals.length > 0 ? positionals.flatMap(named) : paperTables, settings: values };
  } catch (error) {
    throw new StartupError(`${error instanceof Error ? error.message : error}\n${USAGE}`);
  }
}

/** A chance gets four decimals and a size one. */
function cellOf({ ours, printed }: Rerun['entries'][number]): string {
  return `${ours.estimate.toFixed(printed > 1 ? 1 : 4)} (${printed})`;
}

/** As Markdown, a row at a time, since a large table takes minutes. */
function printTable(table: PaperTable, settings: Settings): void {
  const { replicates = table.replicates, seed = 1 } = settings;
  const columns = table.rows[0].entries.map(({ column }) => column);
  const labelWidth = Math.max(...table.rows.map(({ label }) => label.length));
  const widths = [labelWidth, ...columns.map((column) => Math.max(column.length, CELL_WIDTH))];
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  const error = (0.5 / Math.sqrt(Number(replicates))).toPrecision(2);
  console.log(`## ${table.title}\n`);
  console.log(
    `Ours (theirs). ${replicates} trials, seed ${seed}: a chance has a standard error of at most ${error}.`,
  );
  console.log(table.note ? `${table.note}\n` : '');
  console.log(`${line(['', ...columns])}\n${line(widths.map((width) => '-'.repeat(width)))}`);
  for (const row of table.rows)
    console.log(line([row.label, ...rerunRow(row, { replicates, seed }).entries.map(cellOf)]));
  console.log();
}

export function tablesCommand(args: string[]): void {
  const { tables, settings } = readArguments(args);
  try {
    for (const table of tables) printTable(table, settings);
  } catch (error) {
    throw error instanceof Refusal ? new StartupError(error.message) : error;
  }
}
