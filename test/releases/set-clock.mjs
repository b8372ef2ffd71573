// Loaded into Node-RED, whose calendar then starts at TEST_CLOCK: stored files age, and fixtures must not.
import process from 'node:process';
import FakeTimers from '@sinonjs/fake-timers';

FakeTimers.install({ now: Date.parse(process.env.TEST_CLOCK), toFake: ['Date'], shouldAdvanceTime: true });
