import { randomUUID } from 'node:crypto';
import { startBroker as start, subscribe as listen } from '../../scripts/demo/broker';
import { until } from './rig';
import { startServer } from './tools';

/** A broker on a free port, which `stop()` and then `restart()` take down and bring back there. */
export async function startBroker() {
  let broker = await start();
  const { port, url } = broker;
  async function stop() {
    await broker?.stop();
    broker = undefined;
  }
  async function restart() {
    await stop();
    broker = await start(port);
  }
  return { port, url, stop, restart };
}

/** The same, with real Mosquitto. `more` is further lines of its configuration. */
export async function startMosquitto(program, more = '') {
  const server = await startServer(
    program,
    ['-c'],
    (port) =>
      `per_listener_settings true\nlistener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nmax_queued_messages 1000000\n${more}\n`,
  );
  return { ...server, url: `mqtt://127.0.0.1:${server.port}` };
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** What a new subscriber is given, by topic. */
export async function retainedOn(url) {
  const latecomer = await subscribe(url);
  // aedes gives them one at a time, and lets other messages pass.
  for (let known = -1; known < latecomer.messages.length;) {
    known = latecomer.messages.length;
    await latecomer.drain();
    await latecomer.drain();
  }
  await latecomer.close();
  const retained = latecomer.messages.filter(({ retain }) => retain);
  return Object.fromEntries(retained.map(({ topic, payload }) => [topic, payload]));
}

/** Collects `{ topic, text, payload, retain }` in `messages`; `payload` is parsed where it is JSON. */
export async function subscribe(url, filter = '#') {
  const messages = [];
  const { client, ready } = listen(url, filter, (heard) =>
    messages.push({ ...heard, payload: parsed(heard.text) }),
  );
  client.on('error', () => {});
  await ready;
  const on = (topic) => messages.filter((message) => message.topic === topic);
  return {
    client,
    messages,
    on,
    /** Waits for the `nth` message on a topic, counting from 1. */
    nth: (topic, nth = 1) => until(() => on(topic)[nth - 1], `message ${nth} on ${topic}`),
    /** Resolves once everything that the broker had for this subscriber has arrived. The filter must be `#`. */
    async drain() {
      const topic = `drained/${randomUUID()}`;
      await client.publishAsync(topic, '', { qos: 1 });
      messages.splice(messages.indexOf(await until(() => on(topic)[0], 'the subscriber to drain')), 1);
    },
    close: () => client.endAsync(true),
  };
}
