// Everything that the sidebar shows of one reader.
import type { LiveView, ReaderSummary } from '../admin/api';
import { checkView } from './check-view';
import { contentsView } from './contents-view';
import { isRefusal, readerPath, type Context } from './context';
import { element, note } from './dom';
import { simulatorView } from './simulator-view';
import { stateView } from './state-view';
import { arrivalsView, presentView } from './tag-lists';
import { traceView } from './trace-view';

export interface ReaderPanel {
  id: string;
  root: HTMLElement;
  /** Called again and again while the panel is in sight. */
  renew(summary: ReaderSummary): Promise<void>;
  show(view: LiveView): void;
  close(): void;
}

/** Looking for tags touches the port, which this user may not do. */
function readOnlyPanel(context: Context, id: string): ReaderPanel {
  const state = stateView(context);
  return {
    id,
    root: element('div', 'reader', state.root, element('div', 'state', note(context.t('readOnly')))),
    renew: (summary) => Promise.resolve(state.show(summary)),
    show: (view) => state.show(view),
    close: () => undefined,
  };
}

export function readerPanel(context: Context, id: string): ReaderPanel {
  if (!context.RED.user.hasPermission('stronglink.write')) return readOnlyPanel(context, id);
  const state = stateView(context);
  const contents = contentsView(context, id);
  const present = presentView(context, (tag) => contents.read(tag));
  const arrivals = arrivalsView(context);
  const simulator = simulatorView(context, id);
  const trace = traceView(context, id);
  const check = checkView(context, id);
  const parts = [state, present, simulator, arrivals, trace, contents, check];

  function show(view: LiveView): void {
    state.show(view);
    simulator.show(view);
    present.show(view.tags);
    arrivals.show(view.arrivals);
    trace.show();
  }

  async function renew(): Promise<void> {
    contents.show();
    const answer = await context.ask<LiveView>(readerPath(id, 'lease'), { trace: trace.root.open });
    if (!isRefusal(answer)) show(answer);
  }

  trace.root.addEventListener('toggle', () => void renew());
  const root = element('div', 'reader', ...parts.map((part) => part.root));
  return { id, root, renew, show, close: () => [contents, check].forEach((part) => part.cancel()) };
}
