// Labels as they are stored, and as they are searched.
import type { Labels, LabelsRequest } from '../../../schemas/finding/labels.ts';
import { invalid } from '../../refusal.ts';
import type { Store } from '../store/store.ts';

/** Stands on each side of a tag in the search text. Folded text never holds it. */
const TAG_MARK = '\n';

/** Text as it is compared: in lower case, without accents, and with single spaces between its words. */
export function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();
}

export const markedTag = (tag: string): string => TAG_MARK + folded(tag) + TAG_MARK;

export function searchText({ name, notes, tags }: Labels): string {
  return folded(`${name ?? ''} ${notes ?? ''}`) + tags.map(markedTag).join('');
}

export function labelsFrom(json: string | null | undefined): Labels {
  return json ? JSON.parse(json) : { name: null, notes: null, tags: [] };
}

function tidied({ name, notes, tags = [] }: LabelsRequest): Labels {
  const blank = tags.findIndex((tag) => folded(tag) === '');
  if (blank >= 0) throw invalid(`/tags/${blank}`, `Tag ${blank + 1} is blank. Give a word, or leave it out.`);
  const distinct = tags.filter((tag, i) => tags.findIndex((other) => folded(other) === folded(tag)) === i);
  return {
    name: name?.trim() || null,
    notes: notes?.trim() || null,
    tags: distinct.map((tag) => tag.trim()),
  };
}

/** Replaces the labels of a stored design. */
export async function label(store: Store, id: string, request: LabelsRequest): Promise<Labels> {
  const labels = tidied(request);
  await store.labels.put(id, JSON.stringify(labels), searchText(labels));
  return labels;
}
