// One change to one tag, from the press of a button to its result: which tag, the wait for it, and what is asked on the way.
import type { Tag } from '../../../src/tags/tag';
import { chipLabel } from '../../common/chip-labels';
import { isRefusal } from '../context';
import type { Desk } from '../desk';
import { element, fill, labelled, note, offer, onChange, warning, type Child } from '../dom';
import { JobBar } from '../job-bar';
import { Question } from './question';

/** ms for which a change waits for a tag. */
const WAIT = 30_000;

/** Why the page stops writing of its own accord. */
export type Interruption = 'hidden' | 'deployed' | 'abandoned';

/** A section that changes tags. */
export interface Writer {
  root: HTMLElement;
  show(tags: Tag[]): void;
  stop(why: Interruption): void;
}

export class TagChange {
  readonly question: Question;
  /** On show while several tags are on the reader. */
  readonly choice: HTMLElement;
  readonly root: HTMLElement;
  private readonly tags = element('select', 'target');
  private readonly outcome = element('div', 'outcome-of');
  private readonly job: JobBar;
  private isAtWork = false;

  readonly show = onChange((tags: Tag[]) => {
    this.choice.hidden = tags.length < 2;
    offer(
      this.tags,
      tags.map((tag) => [tag.uid, `${tag.uid} · ${chipLabel(tag)}`]),
    );
  });

  constructor(private readonly desk: Desk) {
    this.question = new Question(desk);
    this.job = new JobBar(desk);
    this.choice = labelled(desk.t('write.tag'), this.tags);
    this.choice.hidden = true;
    this.outcome.setAttribute('role', 'status');
    this.root = element('div', '', this.question.root, this.outcome, this.job.root);
  }

  /** For a button. A press is ignored while a request is under way, and replaces an open question. */
  begin(work: () => Promise<void>): void {
    if (this.isAtWork) return;
    this.question.dismiss();
    this.tell();
    void work();
  }

  /** For the tag `uid`, else the one on show, else the next one. Undefined after a failure, which has been told. */
  async send<T extends object>(route: string, fields: object, uid = this.tags.value): Promise<T | undefined> {
    const { t, path, keys, tags } = this.desk;
    const wait = tags().length === 0 ? WAIT : 0;
    this.isAtWork = true;
    const running = this.job.run<T>(path(route), { ...fields, uid, wait, keys: keys() });
    this.tell(note(t(wait === 0 ? 'write.working' : uid === '' ? 'write.waiting' : 'write.waitingForSame')));
    const answer = await running;
    this.isAtWork = false;
    if (!answer || isRefusal(answer)) {
      this.tell(answer ? warning(answer.error.message) : note(t('write.cancelled')));
      return undefined;
    }
    this.tell();
    return answer;
  }

  tell(...text: Child[]): void {
    fill(this.outcome, ...text);
    if (text.length > 0) this.root.scrollIntoView({ block: 'nearest' });
  }

  stop(): void {
    this.question.dismiss();
    this.job.cancel();
  }
}
