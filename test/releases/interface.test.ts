// What flows and programs may rely on, as recorded from the build of release 1.0.0.
import { ERROR_CODES } from '../../src/base/errors';
import { isOfKind } from '../../src/tags/tag';
import released from '../fixtures/interface-1.0.0.json';
import { allRoutes } from '../nodes/admin/support';
import { loadFlow, unloadFlow } from '../support/flow';
import { nodeSpecs } from './specs';

describe('the interface of release 1.0.0', () => {
  afterEach(unloadFlow);

  it('still has its nodes and fields, with their defaults and choices', () => {
    const specs = nodeSpecs();
    for (const [type, { main, fields }] of Object.entries(released.nodes)) {
      const spec = specs.find((each) => each.type === type);
      [type, spec?.main].should.eql([type, main]);
      for (const [name, { fallback, choices = [] }] of Object.entries(fields)) {
        spec.fields.should.have.property(name);
        const field = spec.fields[name];
        `${type} ${name}: ${JSON.stringify(field.fallback)}`.should.equal(
          `${type} ${name}: ${JSON.stringify(fallback)}`,
        );
        for (const choice of choices) field.parse(choice, name);
      }
    }
  });

  it('still has its error codes and routes', async () => {
    ERROR_CODES.should.containDeep(released.errorCodes);
    (await allRoutes()).map(({ method, path }) => `${method} ${path}`).should.containDeep(released.routes);
  });

  it('still lets each chip through a filter for the type that it was given', async () => {
    const { simulator, ask } = await loadFlow({ model: 'SL500F' }, [{ id: 'info', type: 'stronglink-info' }]);
    const stopped = [];
    for (const [tagType, type] of Object.entries(released.typesOnSL500F)) {
      simulator.remove();
      simulator.place({ tagType });
      if (!isOfKind(await ask('info', {}), type)) stopped.push(tagType);
    }
    stopped.should.eql([]);
  });
});
