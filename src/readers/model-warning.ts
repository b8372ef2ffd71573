import type { Model } from '../protocol/models';
import type { ReaderSettings } from './settings';

/** The warning for a reader whose `firmware` text has `named` another model than the one that was chosen. */
export function modelWarning(
  { model }: ReaderSettings,
  named: Model | undefined,
  firmware: string | undefined,
): string | undefined {
  if (model === 'auto' || named === undefined || named === model) return undefined;
  return `The model is set to ${model}, but the reader calls itself "${firmware}". It is used as an ${model}, and so may not see your tags. Set the model to ${named} or auto.`;
}
