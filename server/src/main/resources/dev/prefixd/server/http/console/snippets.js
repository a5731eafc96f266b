// A query as code to copy. What the user typed is quoted for each language, and a token is never
// written out.

/**
 * @typedef {object} Server
 * @property {string} url of the HTTP port, with a closing slash
 * @property {number} grpcPort
 * @property {boolean} tls whether the gRPC port has it
 * @property {boolean} token whether a call needs one
 *
 * @typedef {Record<string, unknown>} Query a SuggestRequest, in protobuf's JSON
 */

const SHELL_BREAK = ' \\\n  ';
const SHELL_TOKEN = '-H "Authorization: Bearer $PREFIXD_TOKEN"';

/** @param {string} text */
const shell = (text) => `'${text.replaceAll('\'', '\'\\\'\'')}'`;

/** @param {unknown} text */
const html = (text) => String(text).replace(/[&"<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** @param {Server} server */
const grpcAddress = (server) => `${new URL(server.url).hostname}:${server.grpcPort}`;

/**
 * @param {Query} query
 * @param {Server} server
 */
function curl(query, server) {
  const parameters = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat()) {
      parameters.append(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
    }
  }
  const url = shell(`${server.url}v1/suggest?${parameters}`);
  return server.token ? `curl ${SHELL_TOKEN}${SHELL_BREAK}${url}` : `curl ${url}`;
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function grpcurl(query, server) {
  return [
    server.tls ? 'grpcurl' : 'grpcurl -plaintext',
    ...(server.token ? [SHELL_TOKEN] : []),
    `-d ${shell(JSON.stringify(query))}`,
    grpcAddress(server),
    'prefixd.v1.PrefixSearchService/Suggest',
  ].join(SHELL_BREAK);
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function java(query, server) {
  // JSON writes strings, numbers and booleans as Java does.
  const literals = (/** @type {unknown} */ values) => (
    [values].flat().map((value) => JSON.stringify(value)).join(', '));
  const { index, prefix, pattern, whole, ranking, boosts = [], ...rest } = query;
  const start = pattern
    ? `pattern(${literals(pattern)})`
    : `${whole ? 'whole' : 'prefix'}(${literals(prefix ?? '')})`;
  const calls = [
    `SuggestQuery.${start}`,
    ...Object.entries(rest).map(([name, value]) => (
      `with${name.charAt(0).toUpperCase()}${name.slice(1)}(${literals(value)})`)),
    ...(ranking ? [`withRanking(${String(ranking).replace('RANKING_', 'Ranking.')})`] : []),
    .../** @type {{tag: string, factor: number}[]} */ (boosts)
      .map(({ tag, factor }) => `withBoost(${literals([tag, factor])})`),
  ];
  const address = literals(grpcAddress(server));
  const security = [
    ...(server.tls ? ['tls()'] : []),
    ...(server.token ? ['token(System.getenv("PREFIXD_TOKEN"))'] : []),
  ];
  const client = security.length
    ? [`builder(${address})`, ...security, 'build()'].join('\n    .')
    : `connect(${address})`;
  return [
    `var client = PrefixClient\n    .${client};`,
    `var query = ${calls.join('\n    .')};`,
    `var best = client.index(${literals(index ?? 'default')})\n    .suggest(query);`,
  ].join('\n');
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function page(query, server) {
  const { index, limit, fuzzy, distinct, tags, ...rest } = query;
  const attributes = Object
    .entries({ index, limit, fuzzy, distinct, tags, token: server.token && 'A_SUGGEST_TOKEN' })
    .filter(([, value]) => value)
    .map(([name, value]) => (value === true ? ` ${name}` : ` ${name}="${html(value)}"`));
  delete rest.prefix;
  delete rest.pattern;
  // A script ends at the first "</script", even inside a string.
  const fields = JSON.stringify(rest).replaceAll('<', '\\u003c');
  return [
    '<!-- List your site in --http-origins. -->',
    `<script src="${html(server.url)}prefixd.js"></script>`,
    `<prefixd-box${attributes.join('')}></prefixd-box>`,
    ...(fields === '{}'
      ? []
      : [`<script>\n  document.querySelector('prefixd-box').query = ${fields};\n</script>`]),
  ].join('\n');
}

/** @type {Record<string, typeof curl>} */
const LANGUAGES = { curl, grpcurl, java, html: page };

/**
 * @param {string} language
 * @param {Query} query
 * @param {Server} server
 */
export function snippet(language, query, server) {
  return (LANGUAGES[language] ?? curl)(query, server);
}

/**
 * @param {string} index
 * @param {Server} server
 */
export function importCommand(index, server) {
  return [
    'prefixd import FILE',
    ...(index === 'default' ? [] : [`--index ${index}`]),
    `--server ${grpcAddress(server)}`,
    ...(server.tls ? ['--tls-ca CA_FILE'] : []),
    ...(server.token ? ['--token-file TOKEN_FILE'] : []),
  ].join(' ');
}
