import { describeInBrowser } from '../support/browser';
import { chips } from './dialogs/chips';
import { fields } from './dialogs/fields';
import { keys } from './dialogs/keys';
import { layout } from './dialogs/layout';
import { mqtt } from './dialogs/mqtt';
import { readOnly } from './dialogs/read-only';
import { reader } from './dialogs/reader';
import { records } from './dialogs/records';
import { reopening } from './dialogs/reopening';
import { useSession } from './dialogs/session';
import { watch } from './dialogs/watch';

describeInBrowser('in the editor,', () => {
  useSession();
  describe('opening and closing dialogs must', reopening);
  describe('the dialog', layout);
  describe('fields', fields);
  describe('chips', chips);
  describe("the reader's dialog", reader);
  describe('the watch node', watch);
  describe('a German user who may only read', readOnly);
  // These change what is deployed, so they come last.
  describe("the key ring's dialog", keys);
  describe('the record editor', records);
  describe("the MQTT node's dialog", mqtt);
});
