// A query as code to copy. What the user typed is quoted for each language, and a token is never
// written out.

/** @import {Query} from '../box/api.js' */
/** @import {Server} from './server.js' */

/** @typedef {{location: {latitude: number, longitude: number}, radiusKm?: number, scaleKm?: number}} Near */

const SHELL_BREAK = ' \\\n  ';
const SHELL_TOKEN = '-H "Authorization: Bearer $PREFIXD_TOKEN"';

/** @param {string} text */
const shell = (text) => `'${text.replaceAll('\'', '\'\\\'\'')}'`;

/** @param {unknown} text */
const html = (text) => String(text).replace(/[&"<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** @param {Server} server */
const grpcAddress = (server) => `${new URL(server.url).hostname}:${server.grpcPort}`;

/**
 * A message goes field by field, except in a list, where it has to be JSON.
 *
 * @param {object} message
 * @param {string} path
 * @returns {string[][]}
 */
function parameters(message, path) {
  return Object.entries(message).flatMap(([name, value]) => {
    if (Array.isArray(value)) {
      return value.map((item) => [path + name, typeof item === 'object' ? JSON.stringify(item) : item]);
    }
    if (typeof value === 'object') {
      return parameters(value, `${path}${name}.`);
    }
    return value === undefined ? [] : [[path + name, String(value)]];
  });
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function curl(query, server) {
  const url = shell(`${server.url}v1/suggest?${new URLSearchParams(parameters(query, ''))}`);
  return server.token ? `curl ${SHELL_TOKEN}${SHELL_BREAK}${url}` : `curl ${url}`;
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function grpcurl(query, server) {
  const command = [
    server.tls ? 'grpcurl' : 'grpcurl -plaintext',
    ...(server.token ? [SHELL_TOKEN] : []),
    `-d ${shell(JSON.stringify(query))}`,
    // Such a token may not ask the server to describe its services.
    ...(server.suggestOnly ? ['-import-path proto -proto prefixd/v1/prefix_search.proto'] : []),
    grpcAddress(server),
    'prefixd.v1.PrefixSearchService/Suggest',
  ].join(SHELL_BREAK);
  return server.suggestOnly ? `# Run it beside the proto folder of prefixd.\n${command}` : command;
}

/**
 * @param {Query} query
 * @param {Server} server
 */
function java(query, server) {
  // JSON writes strings, numbers and booleans as Java does.
  const literals = (/** @type {unknown} */ values) => (
    [values].flat().map((value) => JSON.stringify(value)).join(', '));
  /** @param {Query} fields */
  const withEach = (fields) => Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `with${name.charAt(0).toUpperCase()}${name.slice(1)}(${literals(value)})`);
  /** @param {Near} near */
  const nearby = ({ location, ...distances }) => (
    [`Near.of(${literals([location.latitude, location.longitude])})`, ...withEach(distances)].join('.'));
  const { index, prefix, pattern, whole, ranking, near, boosts = [], ...rest } = query;
  const start = pattern
    ? `pattern(${literals(pattern)})`
    : `${whole ? 'whole' : 'prefix'}(${literals(prefix ?? '')})`;
  const calls = [
    `SuggestQuery.${start}`,
    ...withEach(rest),
    ...(near ? [`withNear(${nearby(/** @type {Near} */ (near))})`] : []),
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
 * @param {string[]} searchFields
 */
function page(query, server, searchFields) {
  const { index, limit, fuzzy, distinct, allWords, near, ...rest } = query;
  const { location, radiusKm, scaleKm } = /** @type {Partial<Near>} */ (near ?? {});
  // The attribute splits at commas and trims, so other tags have to go in the script.
  const tags = /** @type {string[] | undefined} */ (rest.tags);
  const plainTags = tags?.every((tag) => !tag.includes(',') && tag === tag.trim());
  const attributes = Object
    .entries({
      index,
      glob: 'pattern' in query,
      limit,
      fuzzy,
      distinct,
      'all-words': allWords,
      tags: plainTags && tags?.join(),
      near: location && `${location.latitude},${location.longitude}`,
      'near-radius': radiusKm,
      'near-scale': scaleKm,
      fields: searchFields.join(),
      token: server.token && 'A_SUGGEST_TOKEN',
    })
    .filter(([, value]) => value)
    .map(([name, value]) => (value === true ? ` ${name}` : ` ${name}="${html(value)}"`));
  delete rest.prefix;
  delete rest.pattern;
  if (plainTags) {
    delete rest.tags;
  }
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

/** @type {Record<string, typeof page>} */
const LANGUAGES = { curl, grpcurl, java, html: page };

/**
 * @param {string} language
 * @param {Query} query
 * @param {Server} server
 * @param {string[]} searchFields those of the index, which a box then shows
 */
export function snippet(language, query, server, searchFields) {
  return (LANGUAGES[language] ?? curl)(query, server, searchFields);
}

/**
 * @param {string} index
 * @param {boolean} convert whether to make it a relevance index
 * @param {Server} server
 */
export function importCommand(index, convert, server) {
  return [
    './prefixd import FILE',
    ...(index === 'default' ? [] : [`--index ${index}`]),
    ...(convert ? ['--matching relevance'] : []),
    `--server ${grpcAddress(server)}`,
    ...(server.tls ? ['--tls-ca CA_FILE'] : []),
    ...(server.token ? ['--token-file TOKEN_FILE'] : []),
  ].join(' ');
}
