import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { definitionsFor } from '../../nodes/definitions';
import { catalogueOf } from '../../scripts/build-editor';
import { ERROR_CODES } from '../../src/base/errors';

const NODES = join(__dirname, '../../nodes');
const DEFINITIONS = Object.entries(definitionsFor({} as never)) as [string, { inputs; defaults }][];
/** Fields that the help gives under the name that a message uses. */
const IN_MESSAGES = { transactionId: 'id', entryName: 'name' };

function withParts(file) {
  return readFileSync(join(NODES, file), 'utf8').replace(/<!-- include ([\w-]+) -->/g, (_comment, part) =>
    withParts(`common/editor/parts/${part}.html`),
  );
}

describe('every node', () => {
  const words = catalogueOf('en-US').stronglink as Record<string, object>;

  it('that has a runtime has a dialog', () => {
    const withRuntime = readdirSync(NODES, { recursive: true, encoding: 'utf8' })
      .flatMap((file) => /^(\w+)[/\\]runtime\.ts$/.exec(file)?.[1] ?? [])
      .filter((name) => name !== 'admin');
    DEFINITIONS.map(([type]) => type.replace('stronglink-', ''))
      .sort()
      .should.eql(withRuntime.sort());
  });

  for (const [type, { inputs, defaults }] of DEFINITIONS) {
    const name = type.replace('stronglink-', '');
    const takesFields = inputs === 1 && Object.keys(defaults).some((field) => `${field}Type` in defaults);

    it(`${name} has a name, and help that agrees with it`, () => {
      const help = withParts(`${name}/help.html`);
      words.node.should.have.property(name);
      const codes = [...help.matchAll(/<code>([A-Z]+_[A-Z_]+)<\/code>/g)].map(([, code]) => code);
      ERROR_CODES.should.containDeep([...new Set(codes)]);
      // The command node's fields are those of every command.
      if (!takesFields || name === 'command') return;

      const { fields } = createRequire(__filename)(`../../nodes/${name}/fields`)[`${name}Spec`];
      const known = Object.keys(fields).map((field) => IN_MESSAGES[field] ?? field);
      known.filter((field) => !new RegExp(`(payload\\.|<code>)${field}\\b`).test(help)).should.eql([]);
      const described = [...help.split('<h3>Outputs')[0].matchAll(/>payload\.(\w+) /g)].map(
        ([, field]) => field,
      );
      described.filter((field) => !known.includes(field)).should.eql([]);
      const choices = ['operation', 'target', 'format', 'access'].flatMap(
        (field) => fields[field]?.choices ?? [],
      );
      choices.filter((choice) => !help.includes(`<code>${choice}</code>`)).should.eql([]);
    });
  }
});
