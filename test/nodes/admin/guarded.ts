import { startNodeRed } from '../../support/node-red';

/** Of the password "test". */
const HASH = '$2b$04$qJYJQrvAtkvVpqnmXrDSDuNNYcEbntMUIlCPF61x9Vgoew3rWEWWq';
const PERMISSIONS = {
  admin: '*',
  viewer: 'read',
  operator: ['stronglink.read', 'stronglink.write'],
  stranger: ['flows.read'],
};

/** Real Node-RED behind adminAuth, under /red/admin. `tokens` has an access token for each user. */
export async function startGuarded(options) {
  const users = Object.entries(PERMISSIONS).map(([username, permissions]) => ({
    username,
    password: HASH,
    permissions,
  }));
  const red = await startNodeRed({
    ...options,
    settings: { ...options.settings, httpAdminRoot: '/red/admin', adminAuth: { type: 'credentials', users } },
  });
  const tokens = {};
  const call = (user, path, body?) =>
    fetch(`${red.url}/${path}`, {
      headers: {
        'Content-Type': 'application/json',
        ...(user && { Authorization: `Bearer ${tokens[user]}` }),
      },
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
    });
  for (const { username } of users) {
    const login = {
      client_id: 'node-red-editor',
      grant_type: 'password',
      scope: '',
      username,
      password: 'test',
    };
    tokens[username] = (await (await call(undefined, 'auth/token', login)).json()).access_token;
  }
  return { ...red, tokens, call };
}
