import { jennisonTables } from './jennison.ts';
import { kellyTables } from './kelly.ts';
import type { PaperTable } from './table.ts';

export const paperTables: PaperTable[] = [...jennisonTables, ...kellyTables];
