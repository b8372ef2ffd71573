// Everything that the sidebar shows of one reader.
import type { Tag } from '../../src/tags/tag';
import type { LiveView, ReaderSummary } from '../admin/api';
import { readerCheckView } from './reader-check-view';
import { contentsView } from './contents-view';
import { isRefusal, readerPath, type Context } from './context';
import type { Desk } from './desk';
import { element, labelled, onChange } from './dom';
import { keyRingChoice } from './key-ring-choice';
import { simulatorView } from './simulator-view';
import { stateView } from './state-view';
import { arrivalsView, presentView } from './tag-rows';
import { renewNames } from './tag-name';
import { traceView } from './trace-view';
import { restoreView } from './writing/restore-view';
import type { Interruption } from './writing/tag-change';
import { writeView } from './writing/write-view';

/** Beside the choice of reader; below it, always in sight; and before and after what all readers share. */
export const PLACES = ['phase', 'pinned', 'before', 'after'] as const;

export interface ReaderPanel {
  id: string;
  parts: Record<(typeof PLACES)[number], HTMLElement[]>;
  /** Those on the reader now. */
  tags(): Tag[];
  /** Called again and again while the panel is in sight. */
  renew(summary: ReaderSummary): Promise<void>;
  show(view: LiveView): void;
  /** No tag is written for a panel that nobody sees. */
  stopWriting(why: Interruption): void;
  close(): void;
}

/** Looking for tags touches the port, which this user may not do. */
function readOnlyPanel(context: Context, id: string): ReaderPanel {
  const state = stateView(context);
  return {
    id,
    parts: { phase: [state.phase], pinned: [], before: [state.problems], after: [state.root] },
    tags: () => [],
    renew: (summary) => Promise.resolve(state.show(summary)),
    show: (view) => state.show(view),
    stopWriting: () => undefined,
    close: () => undefined,
  };
}

export function readerPanel(context: Context, id: string): ReaderPanel {
  const { t } = context;
  if (!context.RED.user.hasPermission('stronglink.write')) return readOnlyPanel(context, id);
  let tags: Tag[] = [];
  const keys = keyRingChoice(context);
  const keysRow = element('div', 'remark', labelled(t('memory.keys'), keys.root));
  const desk: Desk = {
    ...context,
    path: (route) => readerPath(id, route),
    keys: () => keys.root.value,
    tags: () => tags,
    changed: (uid) => contents.forget(uid),
  };
  const state = stateView(context);
  const contents = contentsView(desk);
  const present = presentView(context, (tag) => contents.read(tag));
  const seriesNotice = element('p', 'series-notice', t('series.running'));
  const writers = [writeView(desk), restoreView(desk)];
  const arrivals = arrivalsView(context);
  const check = readerCheckView(context, id);
  const trace = traceView(context, id);
  const simulator = simulatorView(desk);
  const nameNewTags = onChange<Tag[]>(() => void renewNames(context));
  const stopWriting = (why: Interruption): void => writers.forEach((writer) => writer.stop(why));
  state.root.open = false;
  keysRow.hidden = seriesNotice.hidden = true;

  function show(view: LiveView): void {
    tags = view.tags;
    seriesNotice.hidden = !view.hasSeries;
    for (const part of [state, present, simulator]) part.show(view);
    for (const writer of writers) writer.show(tags);
    arrivals.show(view.arrivals);
    trace.show();
    nameNewTags(tags);
  }

  async function renew(): Promise<void> {
    keys.show();
    keysRow.hidden = keys.root.length < 2;
    const answer = await context.ask<LiveView>(desk.path('lease'), { trace: trace.root.open });
    if (!isRefusal(answer)) show(answer);
    await renewNames(context);
  }

  function close(): void {
    stopWriting('hidden');
    for (const part of [contents, check]) part.cancel();
  }

  trace.root.addEventListener('toggle', () => void renew());
  const parts = {
    phase: [state.phase],
    pinned: [present.root, seriesNotice],
    before: [state.problems, keysRow, ...[contents, ...writers, simulator].map(({ root }) => root)],
    after: [check, arrivals, state, trace].map(({ root }) => root),
  };
  return { id, parts, tags: desk.tags, renew, show, stopWriting, close };
}
