// Writes records to the tag on the reader, or to each tag that is tapped.
import { messageOf } from '../../../src/base/errors';
import { parseRecords } from '../../../src/formats/ndef/records';
import type { WriteAnswer, WriteQuestion } from '../../admin/write-api';
import { recordEditor } from '../../ndef/record-editor/record-editor';
import type { Desk } from '../desk';
import { button, element, fold, note, warning, type Child } from '../dom';
import { recordList } from '../ndef-list';
import { tagName } from '../tag-name';
import { TagChange, type Interruption, type Writer } from './tag-change';
import { seriesView } from './series-view';

function consequences(desk: Desk, { obstacle }: WriteQuestion): Child[] {
  const { t } = desk;
  if (obstacle.holds === 'records')
    return [note(t('write.holds.records')), recordList(desk, obstacle.records)];
  if (obstacle.holds === 'damage') return [note(t('write.holds.damage')), warning(obstacle.problem)];
  const { holds, formatting } = obstacle;
  return [
    (holds === 'data' ? warning : note)(t(`write.holds.${holds}`)),
    (formatting === 'plain' ? note : warning)(t(`write.formatting.${formatting}`)),
  ];
}

export function writeView(desk: Desk): Writer {
  const { t } = desk;
  const editor = recordEditor(desk.words);
  const change = new TagChange(desk);
  const form = element('fieldset', 'form');
  const series = seriesView(desk, change, form);

  async function writeOnce(records: object[], asked?: WriteQuestion): Promise<void> {
    const answer = await change.send<WriteAnswer>(
      'write',
      { records, consent: asked?.consent },
      asked?.tag.uid,
    );
    // A write that failed may have changed the tag too.
    if (!answer) return desk.tags().forEach(({ uid }) => desk.changed(uid));
    const name = element('div', 'tag', tagName(answer.tag));
    if (answer.outcome !== 'refused') {
      desk.changed(answer.tag.uid);
      return change.tell(element('div', 'done', name, note(t(`write.${answer.outcome}`))));
    }
    const agree = t('formatting' in answer.obstacle ? 'write.format' : 'write.replace');
    const isAgreed = await change.question.ask(
      agree,
      name,
      asked && warning(t('write.changed')),
      ...consequences(desk, answer),
    );
    if (isAgreed) await writeOnce(records, answer);
  }

  function withRecords(work: (records: object[]) => Promise<void>): void {
    change.begin(async () => {
      const records = editor.records();
      if (records.length === 0) return change.tell(warning(t('write.nothing')));
      try {
        parseRecords(records, 'records');
      } catch (error) {
        return change.tell(warning(messageOf(error)));
      }
      await work(records);
    });
  }

  function stop(why: Interruption): void {
    change.stop();
    series.stop(why);
  }

  const buttons = element(
    'div',
    'choices',
    button('write-once primary', t('write.once'), () => withRecords(writeOnce)),
    button('write-series', t('series.open'), () => withRecords(series.offer)),
  );
  form.append(editor.root[0], change.choice, buttons);
  // An answer would be to records that are no longer on show.
  editor.root.on('input change', () => change.question.dismiss());
  const root = fold('section write', t('write.title'), () => [form, change.root, series.root]);
  root.addEventListener('toggle', () => root.open || stop('hidden'));
  return { root, show: change.show, stop };
}
