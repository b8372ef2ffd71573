// Loaded into Node-RED, whose calendar then starts at TEST_CLOCK: stored files age, and fixtures must not.
const now = Date.parse(process.env.TEST_CLOCK);
require('@sinonjs/fake-timers').install({ now, toFake: ['Date'], shouldAdvanceTime: true });
