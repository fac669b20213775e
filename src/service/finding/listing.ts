// Pages of stored designs. A page starts from a place in an index, so its cost does not grow with the store.
import type { DesignListing, ListedDesign, ListingQuery } from '../../../schemas/finding/labels.ts';
import { invalid } from '../../refusal.ts';
import { headlineOf } from '../../views/headline.ts';
import type { DesignRow, LabelRecords, Position } from '../store/label-records.ts';
import { folded, labelsFrom, markedTag, searchText } from './labels.ts';

const MOST_WORDS = 20;
export const ID_PREFIX = /^[0-9a-f]{4,32}$/;
const BEYOND_ALL: Position = { createdAt: '9999', id: '' };

export const cursorOf = ({ createdAt, id }: Position): string =>
  Buffer.from(`${createdAt} ${id}`).toString('base64url');

export function positionOf(cursor: string | undefined): Position {
  if (cursor === undefined) return BEYOND_ALL;
  const [, createdAt, id] =
    /^([\d:.TZ-]{20,27}) (\w+)$/.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
  if (id) return { createdAt, id };
  throw invalid(
    '/after',
    'after is not a value that this route gave. Send the next of the page before, or leave it out.',
  );
}

function newestFirst(one: Position, other: Position): number {
  const key = one.createdAt === other.createdAt ? 'id' : 'createdAt';
  return Number(one[key] < other[key]) - Number(one[key] > other[key]);
}

async function positions(records: LabelRecords, query: ListingQuery, count: number): Promise<Position[]> {
  const after = positionOf(query.after);
  const q = folded(query.q ?? '');
  const words = [...new Set(q.split(' '))].filter(Boolean);
  if (words.length > MOST_WORDS)
    throw invalid('/q', `q has ${words.length} words. Give at most ${MOST_WORDS}.`);
  const tag = query.tag === undefined ? [] : [markedTag(query.tag)];
  const onlyLabelled = query.labelled || tag.length > 0;
  if (q === '' && !onlyLabelled) return records.newest(after, count);

  const found = await records.matching([...words, ...tag], after, count);
  if (!ID_PREFIX.test(q)) return found;
  for (const position of await records.withPrefix(q)) {
    if (newestFirst(after, position) >= 0 || found.some(({ id }) => id === position.id)) continue;
    const text = searchText(labelsFrom(await records.get(position.id)));
    if (!onlyLabelled || (text !== '' && text.includes(tag.join()))) found.push(position);
  }
  return found.sort(newestFirst).slice(0, count);
}

function listed({ id, createdAt, body, labels }: DesignRow): ListedDesign {
  const design = JSON.parse(body);
  const { endpoint, looks, alpha, power, sampleSize, events } = headlineOf(design);
  return {
    id,
    ...labelsFrom(labels),
    kind: design.kind,
    createdAt,
    endpoint,
    looks,
    alpha,
    power,
    sampleSize,
    events,
  };
}

export async function listDesigns(records: LabelRecords, query: ListingQuery): Promise<DesignListing> {
  const found = await positions(records, query, query.limit + 1);
  const page = found.slice(0, query.limit);
  const rows = await records.designs(page.map(({ id }) => id));
  return {
    designs: rows.map(listed),
    next: found.length > page.length ? cursorOf(page[page.length - 1]) : null,
  };
}
