// STRONGLINK_NODE_RED=4.0 npm run test:install shows the same in the real thing.
import { rememberCode, supplyErrorCodes } from '../../nodes/common/error-codes';
import { StrongLinkError } from '../../src/base/errors';

function hooksIn(version) {
  const hooks = [];
  supplyErrorCodes({ settings: { version }, hooks: { add: (_name, hook) => hooks.push(hook) } });
  return hooks;
}

describe('msg.error.code', () => {
  it("is put back in Node-RED 4.0, for this package's errors alone", () => {
    const error = new StrongLinkError('NO_TAG', 'No tag.');
    rememberCode(error);
    const others = [
      {},
      { error: null },
      { error: 'text' },
      { error: { cause: {} } },
      { error: { cause: 5 } },
    ];
    const messages = [{ error: { cause: error.cause } }, ...structuredClone(others)];
    const [hook] = hooksIn('4.0.9');
    for (const msg of messages) hook({ msg });
    messages.should.eql([{ error: { cause: {}, code: 'NO_TAG' } }, ...others]);
  });

  it('costs later versions no hook', () => {
    ['4.1.0', '5.0.7', '14.0.0'].flatMap(hooksIn).should.eql([]);
  });
});
