// One field of a form: its label, its control and the notes below it.
import { isMissing } from '../../../src/base/parse-values';
import { CAPABILITIES } from '../../../src/readers/capabilities';
import { choiceSelect } from './choice-select';
import type { Choice, Control } from './control';
import type { FieldView, Note, State } from './dialog';
import { checkBoxes, listBox, textBox } from './fixed-controls';
import { showNotes } from './notes';
import { typedInput } from './typed-input';
import { isSame, knownValue, storedIn, textOf, type Stored } from './values';
import { wordOr } from './words';

function isSwitch({ kind }: FieldView): boolean {
  return kind === 'switch' || kind === 'confirm';
}

function controlOf(view: FieldView, takesMessages: boolean): Control {
  if (typeof view.control === 'function') return view.control;
  if (view.control === 'set') return checkBoxes;
  if (view.control === 'list') return listBox;
  if (view.kind === 'choice' || isSwitch(view)) return choiceSelect;
  return takesMessages ? typedInput : textBox;
}

function isBeyondReader(view: FieldView, choice: string, { model }: State): boolean {
  return model !== undefined && view.needs?.(CAPABILITIES[model], choice, model) === false;
}

function choicesOf(name: string, view: FieldView, state: State): Choice[] {
  const { t, model } = state;
  return (isSwitch(view) ? ['false', 'true'] : (view.choices ?? [])).map((value) => {
    const plain = isSwitch(view) ? t(`dialog.${value}`) : value;
    const label = view.choiceLabel?.(value) ?? wordOr(t, `choice.${name}.${value}`, plain);
    return {
      value,
      group: view.choiceGroup?.(value),
      label: isBeyondReader(view, value, state) ? t('dialog.notOn', { label, model }) : label,
    };
  });
}

function limitNotes(name: string, view: FieldView, state: State): Note[] {
  const stored = storedIn(state.values, name);
  const chosen = textOf(knownValue(view, name, stored));
  const candidates = view.choices && chosen === '' ? view.choices : [chosen];
  if (!candidates.every((choice) => isBeyondReader(view, choice, state))) return [];
  const key = state.model?.endsWith('-family') ? 'dialog.familyCannot' : 'dialog.cannot';
  return [
    { level: isMissing(stored.value) ? 'hint' : 'warning', text: state.t(key, { model: state.model }) },
  ];
}

export class Row {
  /** It shows an error or a warning. */
  isAlarming = false;
  private readonly id: string;
  private readonly label = $('<label>');
  private readonly caption = $('<span>');
  private readonly box = $('<div class="stronglink-control">');
  private readonly notes = $('<div class="stronglink-notes" aria-live="polite">');
  /** What the control was built for. It is built again when that changes. */
  private shape: unknown;

  constructor(
    private readonly element: JQuery,
    private readonly name: string,
    /** Where an empty field comes from. Absent when the field can only be fixed. */
    private readonly source: string | undefined,
    private readonly onEdit: (stored: Stored) => void,
    idPrefix: string,
  ) {
    this.id = `${idPrefix}-${name}`;
    const icon = $('<i class="fa" aria-hidden="true">').addClass(element.attr('data-icon') ?? 'fa-code');
    this.label.attr('for', this.id).append(icon, ' ', this.caption);
    this.notes.attr('id', `${this.id}-notes`);
    element.prepend(this.label, this.box, this.notes);
    // A typed input without a value hides the element that the label points to.
    this.label.on('click', () => this.box.find('.red-ui-typedInput-full-width').trigger('focus'));
  }

  /** The next `show` takes the value afresh. */
  forget(): void {
    this.shape = undefined;
  }

  show(view: FieldView, state: State, problem: string | undefined): void {
    const label = view.label ?? state.t(`field.${this.name}`);
    const choices = choicesOf(this.name, view, state);
    const shape = [label, choices, view.kind, view.types, view.secret];
    if (!isSame(shape, this.shape)) this.build(label, choices, view, state);
    this.shape = shape;
    this.element.toggleClass('stronglink-invalid', problem !== undefined);
    this.box
      .find(`#${this.id}`)
      .attr({ 'aria-invalid': String(!!problem), 'aria-describedby': `${this.id}-notes` });
    const errors: Note[] = problem ? [{ level: 'error', text: problem }] : [];
    const notes = [...errors, ...limitNotes(this.name, view, state), ...(view.notes ?? [])];
    this.isAlarming = notes.some(({ level }) => level === 'error' || level === 'warning');
    showNotes(this.notes, notes);
  }

  private build(label: string, choices: Choice[], view: FieldView, { values, t }: State): void {
    const { id, name, source, box } = this;
    const stored = storedIn(values, name);
    this.caption.text(label);
    box.off().empty();
    const read = controlOf(view, source !== undefined)(box, {
      id,
      name,
      label,
      view,
      stored,
      choices,
      source,
      t,
    });
    // A control cannot hold every stored form exactly, so one that shows what it did at first stands for the original.
    const untouched = read();
    box.on('change input', () => this.onEdit(isSame(read(), untouched) ? stored : read()));
  }
}
