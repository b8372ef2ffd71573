// The readers of the running flows.
import type { Node, NodeAPI, NodeDef } from 'node-red';
import { badInput } from '../../src/base/errors';
import { identifyReader } from '../../src/operations/info';
import type { Reader } from '../../src/readers/reader';
import { findConfig } from '../common/config-node';
import { findReaderNode, type ReaderNode } from '../common/reader-node';
import type { ReaderSummary } from './api';
import { problemOf } from './route';

/** A node inside a subflow runs once for each instance, with that instance's id before its own. */
function runningIds({ id, z }: NodeDef, all: NodeDef[]): string[] {
  const instances = all.filter(({ type }) => type === `subflow:${z}`);
  if (instances.length === 0) return [id];
  return instances.flatMap((instance) => runningIds(instance, all)).map((outer) => `${outer}-${id}`);
}

export function deployedConfigs<T extends Node>(RED: NodeAPI, wanted: string): T[] {
  const all: NodeDef[] = [];
  RED.nodes.eachNode((node) => void all.push(node));
  return all
    .filter(({ type }) => type === wanted)
    .flatMap((node) => runningIds(node, all))
    .flatMap((id) => findConfig<T>(RED, wanted, id) ?? []);
}

export function deployedReaders(RED: NodeAPI): ReaderNode[] {
  return deployedConfigs<ReaderNode>(RED, 'stronglink-reader');
}

export function deployedNode(RED: NodeAPI, id: string): ReaderNode {
  const node = findReaderNode(RED, id);
  if (node) return node;
  throw badInput('This reader is not running. Deploy the flow first.');
}

export function deployedReader(RED: NodeAPI, id: string): Reader {
  const { reader, settingsError } = deployedNode(RED, id);
  if (reader) return reader;
  throw settingsError ?? badInput("Correct the reader's settings.");
}

export function summaryOf({ id, name, reader, simulator, settingsError }: ReaderNode): ReaderSummary {
  if (!reader) {
    const problem = settingsError && problemOf(settingsError);
    return { id, name: String(name || id), port: '', phase: 'misconfigured', problem };
  }
  const { state } = reader;
  const info = state.phase === 'ready' ? identifyReader(reader, state.driver) : undefined;
  return {
    id,
    name: reader.name,
    port: reader.settings.port,
    phase: state.phase,
    model: info?.model,
    baud: info?.baud,
    firmware: info?.firmware,
    problem: state.phase === 'down' ? problemOf(state.error) : undefined,
    warning: state.phase === 'ready' ? state.driver.warning : undefined,
    counters: { ...reader.counters },
    tagTypes: simulator?.tagTypes,
  };
}
