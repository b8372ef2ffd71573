import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { editorScript } from '../../scripts/build-script';

const ROOT = join(__dirname, '../..');
const CONFIG_NODES = ['keys', 'list', 'reader'];
const FLOW_NODES =
  'check command dump info lock manage mqtt ndef purse read signal simulator value watch write'.split(' ');

function registrationsIn(node) {
  const found =
    ts.isCallExpression(node) && node.expression.name?.text === 'registerType' ? [node.arguments] : [];
  node.forEachChild((child) => void found.push(...registrationsIn(child)));
  return found;
}

describe("the editor's script", () => {
  let script, registrations;
  before(() => {
    script = editorScript();
    registrations = registrationsIn(ts.createSourceFile('editor.js', script, ts.ScriptTarget.Latest));
  });

  it('registers each node by a literal name, and has its form and help', () => {
    const names = [...CONFIG_NODES, ...FLOW_NODES].sort();
    registrations
      .map(([type]) => ts.isStringLiteral(type) && type.text)
      .sort()
      .should.eql(names.map((name) => `stronglink-${name}`));
    const files = names.flatMap((name) => [`nodes/${name}/form.html`, `nodes/${name}/help.html`]);
    files.filter((file) => !existsSync(join(ROOT, file))).should.eql([]);
  });

  it('writes out what the flow library reads without running it', () => {
    for (const [type, { properties }] of registrations) {
      properties.every(ts.isPropertyAssignment).should.be.true();
      const given = Object.fromEntries(properties.map(({ name, initializer }) => [name.text, initializer]));
      given.defaults.properties.every(ts.isPropertyAssignment).should.be.true();
      if (CONFIG_NODES.includes(type.text.replace('stronglink-', ''))) {
        given.category.text.should.equal('config');
        continue;
      }
      for (const name of ['category', 'color', 'icon', 'inputs', 'outputs'])
        ts.isLiteralExpression(given[name]).should.be.true();
      existsSync(join(ROOT, 'icons', given.icon.text)).should.be.true();
    }
  });

  it('holds nothing that would end its element early', () => {
    script.should.not.match(/<\/script|<!--/i);
  });
});
