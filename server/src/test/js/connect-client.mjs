// Calls a gateway through Connect's own client for browsers, and prints what it hears.
// Usage: node connect-client.mjs DESCRIPTOR_SET URL
import { readFileSync } from 'node:fs';
import { createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Code, createClient } from '@connectrpc/connect';
import { createConnectTransport } from '@connectrpc/connect-web';

const [descriptors, baseUrl] = process.argv.slice(2);
const service = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptors)))
  .getService('prefixd.v1.PrefixSearchService');

const report = (what) => (error) => console.log(`${what}: ${Code[error.code]}`);

for (const useBinaryFormat of [false, true]) {
  const client = createClient(service, createConnectTransport({ baseUrl, useBinaryFormat }));
  const entries = Array.from({ length: 5000 }, (_, i) => (
    { term: `😀 ${i}`, weight: i / 2, payload: Uint8Array.of(255, i) }));
  await client.put({ entries });

  const [{ entry }] = (await client.suggest({ prefix: '😀' })).suggestions;
  console.log(`suggest: ${entry.term} ${entry.weight} ${[...entry.payload]}`);

  const search = async (request) => {
    const sizes = [];
    for await (const batch of client.search(request)) {
      sizes.push(batch.entries.length);
    }
    console.log(`search: ${sizes.reduce((a, b) => a + b)}, in batches: ${sizes.length > 1}`);
  };
  await search({ prefix: '😀' });
  await search({ index: 'absent' }).catch(report('stream error'));
  await client.suggest({ limit: 5000 }).catch(report('unary error'));
}
