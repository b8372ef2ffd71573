// A `details` element of a form, which holds rows that most people never need.
import { isMissing } from '../../../src/base/parse-values';
import type { FieldSpec } from '../field-spec';
import { isSame, knownValue, type Stored } from './values';
import type { Translate } from './words';

/** Whether a field does anything but what it would do if left alone. */
export function isOutOfTheOrdinary(field: FieldSpec, name: string, stored: Stored): boolean {
  if (isMissing(stored.value)) return false;
  const known = knownValue(field, name, stored);
  return known === undefined || !isSame(known, knownValue(field, name, { value: field.fallback }));
}

export class Fold {
  private readonly contents = $('<span class="stronglink-fold-contents">');
  private noteworthy: string[] = [];

  /** `data-title` is the key of its title, below `section.`. */
  constructor(
    private readonly element: HTMLDetailsElement,
    private readonly t: Translate,
  ) {
    const title = $('<b>').text(t(`section.${element.dataset.title ?? 'more'}`));
    const arrow = $('<i class="fa fa-angle-right" aria-hidden="true">');
    $('<summary>').append(arrow, title, ' ', this.contents).prependTo(element);
  }

  /** Opens when one of its fields becomes noteworthy. Only the user closes it. */
  refresh(isNoteworthy: (name: string) => boolean): void {
    const rows = $(this.element).find('[data-field]:not([hidden])').toArray();
    const labels = rows.map((row) => $(row).children('label').text().trim());
    this.contents.text(labels.join(this.t('dialog.comma')));
    this.element.hidden = rows.length === 0;

    const noteworthy = rows.map((row) => row.dataset.field ?? '').filter(isNoteworthy);
    if (noteworthy.some((name) => !this.noteworthy.includes(name))) this.element.open = true;
    this.noteworthy = noteworthy;
  }
}
