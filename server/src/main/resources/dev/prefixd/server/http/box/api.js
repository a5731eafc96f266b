// Calls the server.

/**
 * @typedef {object} Entry
 * @property {string} term
 * @property {string} id
 * @property {number} weight
 * @property {string} payload in Base64
 * @property {string[]} tags
 * @property {string[]} aliases
 * @property {Record<string, string>} fields
 * @property {{latitude: number, longitude: number}} [location]
 *
 * @typedef {{start: number, end: number}} Highlight in code points
 *
 * @typedef {object} Suggestion the detail of a `select` event
 * @property {string} index
 * @property {Entry} entry
 * @property {number} edits
 * @property {string} alias the alias that matched, or empty if the term did
 * @property {Highlight[]} highlights in the term, or in the alias if that matched
 * @property {Record<string, Highlight[]>} fieldHighlights
 * @property {number} score
 * @property {number} missingWords
 * @property {number} [distanceKm]
 *
 * @typedef {Record<string, unknown>} Query a SuggestRequest, in protobuf's JSON
 *
 * @typedef {object} Results the detail of a `results` event
 * @property {Query} request
 * @property {Suggestion[]} suggestions
 * @property {number} milliseconds from the request to the answer
 * @property {number | null} serverMilliseconds the part of that spent in the server
 *
 * @typedef {object} Failure the detail of an `error` event
 * @property {string} code such as "invalid_argument"
 * @property {string} message
 *
 * @typedef {{server: string, token: string | null}} Access
 *
 * @typedef {{highlights?: Partial<Highlight>[]}} HighlightsJson
 * @typedef {Partial<Omit<Suggestion, 'entry' | 'highlights' | 'fieldHighlights'>> & HighlightsJson
 *     & {entry: Partial<Entry>, fieldHighlights?: Record<string, HighlightsJson>}} SuggestionJson
 */

const TIMEOUT_MILLIS = 10_000;

/**
 * Posts to the method's one URL, because a browser asks another site's permission once for each.
 *
 * @template T
 * @param {Access} access
 * @param {string} method such as "IndexService/ListIndexes"
 * @param {object} request
 * @returns {Promise<{body: T, headers: Headers} | Failure>}
 */
export async function call({ server, token }, method, request) {
  let status = 0;
  try {
    const response = await fetch(`${server.replace(/\/$/, '')}/prefixd.v1.${method}`, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(token ? { authorization: `Bearer ${token}` } : {}),
      },
      // Half of a surrogate pair, which deleting can leave behind, is no text to search for.
      body: JSON.stringify(request, (_, value) => (
        typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '') : value)),
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
    status = response.status;
    const body = await response.json();
    return response.ok
      ? { body, headers: response.headers }
      : { code: body.code ?? 'unknown', message: body.message ?? response.statusText };
  } catch (error) {
    // A proxy that limits each visitor does not answer in JSON.
    return status === 429
      ? { code: 'resource_exhausted', message: `${server} answered with status 429` }
      : {
        code: 'unavailable',
        message: `no answer from ${server} (${error}).`
          + ` Is it running, and does its --http-origins list ${location.origin}?`,
      };
  }
}

/**
 * @param {Access} access
 * @param {Query} request
 * @returns {Promise<Results | Failure>}
 */
export async function suggest(access, request) {
  const started = performance.now();
  /** @type {{body: {suggestions?: SuggestionJson[]}, headers: Headers} | Failure} */
  const answer = await call(access, 'PrefixSearchService/Suggest', request);
  if ('code' in answer) {
    return answer;
  }
  const index = String(request.index || 'default');
  const timing = /dur=([\d.]+)/.exec(answer.headers.get('server-timing') ?? '');
  return {
    request,
    suggestions: (answer.body.suggestions ?? []).map((json) => withDefaults(index, json)),
    milliseconds: performance.now() - started,
    serverMilliseconds: timing ? Number(timing[1]) : null,
  };
}

/**
 * Puts back the fields that protobuf's JSON leaves out when they are zero or empty.
 *
 * @param {string} index
 * @param {SuggestionJson} json
 * @returns {Suggestion}
 */
function withDefaults(index, json) {
  /** @param {HighlightsJson} holder */
  const spans = ({ highlights = [] }) => highlights.map(({ start = 0, end = 0 }) => ({ start, end }));
  const { location: place, ...entry } = json.entry;
  return {
    index,
    entry: {
      term: '', id: '', weight: 0, payload: '', tags: [], aliases: [], fields: {}, ...entry,
      ...(place && { location: { latitude: place.latitude ?? 0, longitude: place.longitude ?? 0 } }),
    },
    edits: json.edits ?? 0,
    alias: json.alias ?? '',
    highlights: spans(json),
    fieldHighlights: Object.fromEntries(
      Object.entries(json.fieldHighlights ?? {}).map(([name, each]) => [name, spans(each)])),
    score: json.score ?? 0,
    missingWords: json.missingWords ?? 0,
    ...(json.distanceKm === undefined ? {} : { distanceKm: json.distanceKm }),
  };
}
