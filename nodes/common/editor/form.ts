// An open dialog. Its inputs have ids that Node-RED does not know, since it would save each of them as text, and
// so turn an absent field into an empty one and an array into a string. Here only what the user edits is saved.
import type { EditorRED } from 'node-red';
import { isMissing } from '../../../src/base/parse-values';
import type { Dialog, FieldViews, OpenForm, State } from './dialog';
import { Fold, isOutOfTheOrdinary } from './fold';
import { problemOf } from './problem';
import { Row } from './row';
import { isFixed, isSame, storedIn, type Stored, type Values } from './values';
import type { Translate } from './words';

export class Form implements OpenForm {
  readonly state: State;
  private readonly rows = new Map<string, Row>();
  private readonly folds: Fold[];
  private readonly listeners: (() => void)[] = [];
  /** Fixed values that were taken out because their field now holds a key. They return when it no longer does. */
  private readonly withheld = new Map<string, Stored>();
  private views: FieldViews = {};

  constructor(
    readonly RED: EditorRED,
    readonly root: JQuery,
    private readonly dialog: Dialog,
    saved: Values,
    t: Translate,
  ) {
    this.state = { values: { ...saved }, saved, t };
    // Node-RED translates form.html only later, and its labels are quoted before that.
    (root.addClass('stronglink-form') as JQuery & { i18n(): void }).i18n();
    this.folds = [...root.find('details')].map((element) => new Fold(element, t));
    this.refresh();
  }

  set(name: string, value: unknown): void {
    this.rows.get(name)?.forget();
    this.edit(name, { value });
  }

  useReader({ model, reader }: Pick<State, 'model' | 'reader'>): void {
    Object.assign(this.state, { model, reader });
    this.refresh();
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** The properties that differ from those that were saved. */
  changes(): Values {
    const { values, saved } = this.state;
    if (this.dialog.dropsHidden && !isSame(values, saved)) {
      // A key is never stored, and clearing its type would clear the field keyType.
      for (const [name, { messageOnly }] of Object.entries(this.dialog.spec.fields))
        if (!messageOnly && !this.views[name]) this.store(name, {});
    }
    return Object.fromEntries(Object.entries(values).filter(([name, value]) => !isSame(value, saved[name])));
  }

  private store(name: string, { value, type }: Stored): void {
    Object.assign(this.state.values, { [name]: value, [`${name}Type`]: type });
  }

  private edit(name: string, stored: Stored): void {
    this.store(name, stored);
    this.withheld.delete(name);
    this.withholdKeys();
    this.refresh();
    for (const listener of this.listeners) listener();
  }

  private withholdKeys(): void {
    for (const [name, { secret }] of Object.entries(this.dialog.fields(this.state))) {
      const stored = storedIn(this.state.values, name);
      const earlier = this.withheld.get(name);
      if (secret && !this.views[name]?.secret && isFixed(stored)) {
        this.withheld.set(name, stored);
        this.store(name, {});
      } else if (!secret && earlier) {
        this.withheld.delete(name);
        this.store(name, earlier);
      }
    }
  }

  private refresh(): void {
    this.views = this.dialog.fields(this.state);
    for (const [name, view] of Object.entries(this.views)) {
      if (view.control !== 'config')
        this.rowOf(name).show(view, this.state, problemOf(this.RED, name, view, this.state));
    }
    const order = Object.keys(this.views);
    for (const row of this.root.find('[data-field]')) row.hidden = !order.includes(row.dataset.field ?? '');
    for (const fold of this.folds) fold.refresh((name) => this.isNoteworthy(name));
    this.sortAddedRows(order);
  }

  /** What a fold must not hide. */
  private isNoteworthy(name: string): boolean {
    const stored = storedIn(this.state.values, name);
    const view = this.views[name];
    if (view.control === 'config') return !isMissing(stored.value);
    return isOutOfTheOrdinary(view, name, stored) || this.rowOf(name).isAlarming;
  }

  /** Moving a row takes the focus from it, so none is moved needlessly. */
  private sortAddedRows(order: string[]): void {
    const box = this.root.find('[data-more-fields]');
    const shown = box.children(':not([hidden])').toArray();
    const rank = (row: HTMLElement): number => order.indexOf(row.dataset.field ?? '');
    const sorted = [...shown].sort((a, b) => rank(a) - rank(b));
    if (sorted.some((row, at) => row !== shown[at])) box.append(sorted);
  }

  /** A field that form.html does not place goes into its `data-more-fields`. */
  private rowOf(name: string): Row {
    const known = this.rows.get(name);
    if (known) return known;
    const { spec, fixedOnly } = this.dialog;
    const { nameInMessage = name } = this.views[name];
    let element = this.root.find(`[data-field="${name}"]`);
    if (element.length === 0)
      element = $('<div class="form-row">')
        .attr('data-field', name)
        .appendTo(this.root.find('[data-more-fields]'));
    const source =
      name === spec.main ? this.state.t('dialog.mainSource', { name }) : `msg.payload.${nameInMessage}`;
    const row = new Row(
      element,
      name,
      fixedOnly ? undefined : source,
      (stored) => this.edit(name, stored),
      spec.type,
    );
    this.rows.set(name, row);
    return row;
  }
}
