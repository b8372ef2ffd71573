import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import stronglink from '../../nodes/stronglink';
import { helper, unloadFlow } from '../support/flow';
import { EXAMPLES, readExample } from './example';

const CORE_TYPES =
  'tab,comment,inject,debug,catch,status,complete,switch,change,trigger,file,file in,mqtt out,mqtt-broker';

describe('the example files', () => {
  const names = readdirSync(EXAMPLES).map((file) => basename(file, '.json'));
  const nodes = names.flatMap(readExample);
  afterEach(unloadFlow);

  it('use every node of the package, and only core nodes beside them', async () => {
    const ours = [];
    await helper.load((RED) => {
      const registerType = (type) => ours.push(type);
      stronglink({ ...RED, nodes: { ...RED.nodes, registerType } });
    }, []);
    const used = new Set(nodes.map(({ type }) => type));
    const beyondCore = [...used].filter((type) => !CORE_TYPES.split(',').includes(type));
    beyondCore.sort().should.eql(ours.sort());
  });

  it('need no Function node', () => {
    nodes.filter(({ type }) => type === 'function').should.eql([]);
  });

  it('can all be imported together, since no id is used twice', () => {
    new Set(nodes.map(({ id }) => id)).size.should.equal(nodes.length);
  });

  it('hold no key', () => {
    JSON.stringify(nodes).should.not.match(/"(key[AB]?|credentials)":|\b[0-9A-F]{12}\b/i);
  });

  for (const name of names) {
    it(`${name} explains itself, uses the simulator, and has no loose wire`, () => {
      const flow = readExample(name);
      const ids = flow.map(({ id }) => id);
      flow.find(({ type }) => type === 'comment').info.length.should.be.above(200);
      flow.find(({ type }) => type === 'stronglink-reader').port.should.equal('simulator');
      const targets = flow.flatMap(({ wires = [], scope }) => [...wires.flat(), ...(scope ?? [])]);
      targets.filter((id) => !ids.includes(id)).should.eql([]);
    });
  }
});
