import type { FieldView } from './dialog';
import type { Stored } from './values';
import type { Translate } from './words';

export interface Choice {
  value: string;
  label: string;
  group?: string;
}

export interface ControlOptions {
  /** For the element that the row's label points to. */
  id: string;
  name: string;
  label: string;
  view: FieldView;
  stored: Stored;
  choices: Choice[];
  /** Where an empty field comes from. Absent when the field can only be fixed. */
  source?: string;
  t: Translate;
}

/** Fills `box`, and returns the function that reads what is in it now. */
export type Control = (box: JQuery, options: ControlOptions) => () => Stored;

/** "from msg.payload.count, else 1". */
export function fromMessageLabel({ source, view: { fallback }, t }: ControlOptions): string {
  if (fallback === undefined) return t('dialog.from', { source });
  return t('dialog.fromElse', {
    source,
    fallback: typeof fallback === 'boolean' ? t(`dialog.${fallback}`) : fallback,
  });
}

/** The choices under each heading, in their order. Those without one have the heading ''. */
export function grouped(choices: Choice[]): [string, Choice[]][] {
  const headings = new Set(choices.map(({ group = '' }) => group));
  return [...headings].map((heading) => [heading, choices.filter(({ group = '' }) => group === heading)]);
}

export function optionOf({ value, label }: Choice): JQuery {
  return $('<option>').attr('value', value).text(label);
}
