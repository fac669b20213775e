import {
  defaulted,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';

const Tag = text('A short word or phrase.', { minLength: 1, maxLength: 60 });

const labelFields = {
  name: text('What people call the design. Names need not be unique.', { maxLength: 200 }),
  notes: text('Free text. Never put outcomes here: labels are stored.', { maxLength: 4000 }),
  tags: list('Words to group designs by, such as a study or a status.', Tag, { maxItems: 20 }),
};

export const LabelsRequest = input(
  'All the labels of a design. One that is left out is removed.',
  { name: optional(labelFields.name), notes: optional(labelFields.notes), tags: optional(labelFields.tags) },
  {
    title: 'LabelsRequest',
    examples: [{ name: 'Lung study, five looks', notes: 'Sent to the sponsor.', tags: ['lung', 'draft'] }],
  },
);
export type LabelsRequest = Static<typeof LabelsRequest>;

export const Labels = output(
  'How people know a design. Labels are no part of its id or its body.',
  {
    name: nullable('Null if it has none.', labelFields.name),
    notes: nullable('Null if it has none.', labelFields.notes),
    tags: labelFields.tags,
  },
  { title: 'Labels' },
);
export type Labels = Static<typeof Labels>;

export const ListingQuery = input('Which designs to list.', {
  q: optional(
    text(
      'Words that must all occur in the name, notes or tags, in any letter case; or the first 4 or more characters of an id.',
      { maxLength: 200 },
    ),
  ),
  tag: optional(text('Only designs with this tag, in any letter case.', { minLength: 1, maxLength: 60 })),
  labelled: optional(flag('With true, only designs that have a name, notes or tags.')),
  limit: defaulted(integer('The most designs on a page.', { minimum: 1, maximum: 200 }), 50),
  after: optional(text('The value of next on the page before.', { minLength: 1, maxLength: 200 })),
});
export type ListingQuery = Static<typeof ListingQuery>;

export const ListedDesign = output(
  'A stored design in brief.',
  {
    id: text('Its id.'),
    ...Labels.properties,
    kind: text('The route that made it.'),
    createdAt: text('When it was first stored, in UTC.'),
    endpoint: optional(text('The type of its endpoint.')),
    looks: optional(integer('How many looks it has.')),
    alpha: optional(number('Its type I error.')),
    power: optional(number('Its power.')),
    sampleSize: optional(number('Subjects at the last look, unrounded.')),
    events: optional(number('Events at the last look, unrounded.')),
  },
  { title: 'ListedDesign' },
);
export type ListedDesign = Static<typeof ListedDesign>;

export const DesignListing = output(
  'One page of stored designs.',
  {
    designs: list('Newest first.', ListedDesign),
    next: nullable(
      'Null on the last page.',
      text('Send it as after, with the same query, for the next page.'),
    ),
  },
  { title: 'DesignListing' },
);
export type DesignListing = Static<typeof DesignListing>;
