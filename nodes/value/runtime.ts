import type { NodeAPI } from 'node-red';
import { checkValueRequest, useValue, type ValueRequest } from '../../src/operations/value';
import { withTag } from '../../src/operations/with-tag';
import { registerAction } from '../common/action-node';
import type { Input } from '../common/input';
import { refuseResting } from '../common/resting';
import { loginTargetOf } from '../common/target';
import { valueSpec } from './fields';

function requestOf(input: Input<typeof valueSpec.fields>): ValueRequest {
  const operation = input.get('operation');
  const block = input.get('block');
  if (operation === 'read') return { operation, block };
  if (operation === 'copy') return { operation, block, to: input.get('to') };
  return {
    operation,
    block,
    amount: input.get('amount'),
    minimum: operation === 'increment' ? undefined : input.find('minimum'),
  };
}

export function register(RED: NodeAPI): void {
  registerAction(RED, valueSpec, (action) => {
    const request = requestOf(action.input);
    checkValueRequest(request);
    if (request.operation === 'increment' || request.operation === 'decrement') refuseResting(action.msg);
    const intent = request.operation === 'read' ? 'read' : 'change';
    return withTag(action.reader, loginTargetOf(action), intent, (session) => useValue(session, request));
  });
}
