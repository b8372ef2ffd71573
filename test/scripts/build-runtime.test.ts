import { execFileSync } from 'node:child_process';
import 'should';
import { PACKAGE_ROOT } from '../../scripts/demo/node-red-process';

// In the bundle, a module that waits for its first use is a function named after its source file.
const LOAD = `
  const session = new (require('node:inspector').Session)();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true });
  require('./dist/nodes/stronglink.js');
  session.post('Profiler.takePreciseCoverage', (error, { result }) => {
    const { functions } = result.find(({ url }) => url.endsWith('/stronglink.js'));
    const runs = Object.fromEntries(functions.map(({ functionName, ranges }) => [functionName, ranges[0].count]));
    const files = Object.keys(require.cache).map((file) => require('node:path').relative('.', file).replaceAll('\\\\', '/'));
    console.log(JSON.stringify({ runs, files }));
  });`;

describe('loading the built package', () => {
  let loaded;

  before(function () {
    this.timeout(30_000);
    const env = { ...process.env, NODE_V8_COVERAGE: '' };
    loaded = JSON.parse(
      execFileSync(process.execPath, ['-e', LOAD], { cwd: PACKAGE_ROOT, env, encoding: 'utf8' }),
    );
  });

  it('opens one file of its own', () => {
    loaded.files.filter((file) => !file.includes('node_modules/')).should.eql(['dist/nodes/stronglink.js']);
  });

  it('leaves the simulator for its first use', () => {
    loaded.runs.should.have.properties({ 'src/base/errors.ts': 1, 'src/simulator/simulated-reader.ts': 0 });
  });

  it('leaves the MQTT client for its first use', () => {
    loaded.files.should.matchAny(/node_modules\/serialport\//);
    loaded.files.filter((file) => file.includes('node_modules/mqtt/')).should.eql([]);
  });
});
