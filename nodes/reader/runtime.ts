import type { NodeAPI, NodeDef } from 'node-red';
import { hasCode, messageOf } from '../../src/base/errors';
import type { Reader } from '../../src/readers/reader';
import { parseSettings } from '../../src/readers/settings';
import type { NodeConfig } from '../common/messages';
import type { ReaderNode } from '../common/reader-node';
import { createReader } from './create-reader';

/** Each cause is logged once an outage, however often it is met and whatever comes in between. */
function logOutages(node: ReaderNode, reader: Reader): () => void {
  const logged = new Set<string>();
  let warned: string | undefined;
  const logOnce = (error: unknown): void => {
    if (!logged.has(messageOf(error))) node.error(messageOf(error));
    logged.add(messageOf(error));
  };
  const stops = [
    reader.onLookFailure(logOnce),
    reader.onState((state) => {
      if (state.phase === 'down' && !state.isProvisional) logOnce(state.error);
      if (state.phase === 'ready' || state.phase === 'idle') logged.clear();
      if (state.phase !== 'ready') return;
      const { model, channel, warning } = state.driver;
      if (warning !== undefined && warning !== warned) node.warn(warning);
      warned = warning;
      node.log(
        `${model} on ${reader.settings.port}${channel.line.baud ? ` at ${channel.line.baud} baud` : ''}`,
      );
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

function leftOnWarning({ settings }: Reader, outputs: string[]): string {
  return (
    `The reader on ${settings.port} did not answer, so a timed signal may still be on: ${outputs.join(', ')}. ` +
    'It is switched back when the reader is next found, unless Node-RED is stopped first.'
  );
}

export function register(RED: NodeAPI): void {
  function ReaderConfigNode(this: ReaderNode, config: NodeDef): void {
    RED.nodes.createNode(this, config);
    try {
      const { reader, simulator } = createReader(config.name, parseSettings(config as NodeConfig), {
        onDemand: true,
      });
      const stopLogging = logOutages(this, reader);
      reader.timedSignals.onLeftOn = (outputs) => this.warn(leftOnWarning(reader, outputs));
      this.reader = reader;
      this.simulator = simulator;
      this.on('close', (done: () => void) => {
        stopLogging();
        void reader.close().then(done);
      });
    } catch (error) {
      if (!hasCode(error, 'BAD_INPUT')) throw error;
      this.settingsError = error.adding("Correct the reader's settings.", {});
      this.error(this.settingsError.message);
    }
  }
  RED.nodes.registerType('stronglink-reader', ReaderConfigNode);
}
