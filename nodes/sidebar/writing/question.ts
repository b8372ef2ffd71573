// A question that stands in the sidebar until it is answered.
import type { Context } from '../context';
import { button, element, fill, type Child } from '../dom';

export class Question {
  readonly root = element('div', 'question');
  private opener: Element | null = null;
  private settle: ((isAgreed: boolean) => void) | undefined;

  constructor(private readonly context: Context) {
    const { root } = this;
    root.hidden = true;
    root.tabIndex = -1;
    root.setAttribute('role', 'alertdialog');
    root.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape') return;
      event.stopPropagation();
      this.dismiss();
    });
  }

  /** The focus goes to the text and not to a button, so that a second Enter agrees to nothing. */
  ask(agree: string, ...text: Child[]): Promise<boolean> {
    const { root } = this;
    this.dismiss();
    this.opener = document.activeElement;
    const answers = element(
      'div',
      'choices',
      button('agree', agree, () => this.answer(true)),
      button('cancel', this.context.t('cancel'), () => this.dismiss()),
    );
    fill(root, ...text, answers);
    root.setAttribute('aria-label', agree);
    root.hidden = false;
    root.focus({ preventScroll: true });
    root.scrollIntoView({ block: 'nearest' });
    return new Promise((resolve) => (this.settle = resolve));
  }

  dismiss(): void {
    this.answer(false);
  }

  private answer(isAgreed: boolean): void {
    const { root, opener } = this;
    if (root.contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
    root.hidden = true;
    fill(root);
    this.settle?.(isAgreed);
  }
}
