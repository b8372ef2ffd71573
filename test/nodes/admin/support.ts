import { helper, loadFlow, unloadFlow } from '../../support/flow';

export async function get(path) {
  return (await helper.request().get(`/stronglink/${path}`).expect(200)).body;
}

export async function post(path, body = {}) {
  return (await helper.request().post(`/stronglink/${path}`).send(body).expect(200)).body;
}

/** Collects what the package publishes to editors during each test. */
export function recordComms() {
  const messages = [];
  const listen = (message) => message.topic.startsWith('stronglink/') && messages.push(message);
  beforeEach(() => {
    messages.length = 0;
    helper._events.on('comms', listen);
  });
  afterEach(() => helper._events.off('comms', listen));
  return messages;
}

/** Every route that the package gives to Node-RED's router, as `{method, path}` with the path below `stronglink/`. */
export async function allRoutes() {
  await loadFlow({}, []);
  const routes = helper._httpAdmin._router.stack.flatMap(({ route }) =>
    Object.keys(route?.methods ?? {}).map((method) => `${method.toUpperCase()} ${route.path}`),
  );
  await unloadFlow();
  return [...new Set(routes)]
    .map((route) => route.split(' /stronglink/'))
    .map(([method, path]) => ({ method, path }));
}

/** All that a user who may only read is given. */
export const OPEN_TO_READERS = ['GET ports', 'GET readers', 'GET lists'];
