import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startGuarded } from './guarded';
import { allRoutes, OPEN_TO_READERS } from './support';

describe('the admin routes, with adminAuth and an admin root of their own', function () {
  this.timeout(60_000);
  let red, routes;
  const namesOf = (some) => some.map(({ method, path }) => `${method} ${path}`).sort();

  before(async () => {
    routes = await allRoutes();
    red = await startGuarded({ flows: [] });
  });
  after(() => red?.stop());

  for (const [user, what, granted] of [
    [undefined, 'nothing to a visitor without a login', () => []],
    ['stranger', 'nothing to a user with other permissions', () => []],
    ['viewer', 'only ports, readers and the names of lists to a user who may read', () => OPEN_TO_READERS],
    ['operator', 'everything to a user with stronglink.read and stronglink.write', () => namesOf(routes)],
  ]) {
    it(`give ${what}`, async () => {
      const answered = [];
      for (const route of routes) {
        // A simulator, so that `detect` opens no port.
        const body = route.method === 'POST' ? { port: 'simulator', model: 'SL025' } : undefined;
        const { status } = await red.call(user, `stronglink/${route.path.replace(':id', 'none')}`, body);
        status.should.be.oneOf(200, 401);
        if (status === 200) answered.push(route);
      }
      namesOf(answered).should.eql(granted().toSorted());
    });
  }

  it('are those of the documentation', () => {
    const page = readFileSync(join(__dirname, '../../../docs/admin-routes.md'), 'utf8');
    const documented = [...page.matchAll(/^\| `((?:GET|POST) .*?)`/gm)].map(([, name]) => name);
    documented.sort().should.eql(namesOf(routes));
  });

  it('are not at the root', async () => {
    red.url.should.endWith('/red/admin');
    (await fetch(new URL('/stronglink/ports', red.url))).status.should.equal(404);
  });
});
