// Builds the page from elements and text nodes, never from markup, so that text stays text.
export type Child = Node | string | false | undefined;

export interface View<T> {
  root: HTMLElement;
  show(value: T): void;
}

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** `names` are classes, without their common prefix. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  tagName: Name,
  names: string,
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(tagName);
  for (const name of names.split(' ')) if (name) made.classList.add(`stronglink-sb-${name}`);
  made.append(...present(children));
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function button(name: string, label: string, onClick: () => unknown): HTMLButtonElement {
  const made = element('button', name, label);
  made.type = 'button';
  made.classList.add('red-ui-button', 'red-ui-button-small');
  made.addEventListener('click', onClick);
  return made;
}

export function section(name: string, title: string, ...children: Child[]): HTMLDetailsElement {
  const made = element('details', `section ${name}`, element('summary', '', title), ...children);
  made.open = true;
  return made;
}

/** Closed at first. Its content joins the page when it is first opened. */
export function fold(names: string, title: string, content: () => Child[]): HTMLDetailsElement {
  const made = element('details', names, element('summary', '', title));
  made.addEventListener('toggle', () => made.append(...present(content())), { once: true });
  return made;
}

export function checkbox(label: string, hint: string): { root: HTMLElement; input: HTMLInputElement } {
  const input = element('input', '');
  input.type = 'checkbox';
  return {
    root: element('div', '', element('label', 'tick', input, label), element('p', 'note tick-hint', hint)),
    input,
  };
}

export function note(text: string): HTMLElement {
  return element('p', 'note', text);
}

export function warning(text: string): HTMLElement {
  const made = element('p', 'warning', text);
  made.setAttribute('role', 'alert');
  return made;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  return element('label', 'field', element('span', '', label), control);
}

/** Calls `draw` only for a value that differs from the last, so that focus and selection survive the rest. */
export function onChange<T>(draw: (value: T) => void): (value: T) => void {
  let drawn: string | undefined;
  return (value) => {
    const text = JSON.stringify([value]);
    if (text !== drawn) draw(value);
    drawn = text;
  };
}

/** Keeps the choice if it is still on offer. */
export function offer(select: HTMLSelectElement, choices: [value: string, label: string][]): void {
  const chosen = select.value;
  fill(select, ...choices.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

export function clockTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}
