// Drives the RFID sidebar of a Node-RED from `startGuarded`.
import { openEditor } from '../support/browser';

export const MARKUP = '<img src=x onerror=alert(1)>';

export async function openSidebar(red, user = 'admin', options = {}) {
  const editor = await openEditor(`${red.url}/?access_token=${red.tokens[user]}`, options);
  const { page } = editor;
  const part = (name, within = page) => within.locator(`.stronglink-sb-${name}`);
  await page.evaluate('RED.actions.invoke("stronglink:show-rfid-tab")');
  return {
    ...editor,
    part,
    shows: (name, text) => part(name).filter({ hasText: text }).first().waitFor(),
    press: (name, within = 'root') => part(within).getByRole('button', { name, exact: true }).click(),
    toggle: (name) => part(name).locator('> summary').click(),
  };
}
