// A worker that fetches Python's files, checks them and unzips them, while worker.js
// is starting the interpreter on another core.
"use strict";

const ROOT = new URL("../../", location.href);
// Folders, files for compilers, and fonts that matplotlib would only take time to list.
const UNUSED = /(\/|\.(a|afm|c|h|pxd|pxi|pyi|pyx))$/;
const received = new Map();

function count(url, bytes) {
  received.set(url, bytes);
  postMessage({
    kind: "download",
    bytes: [...received.values()].reduce((a, b) => a + b),
  });
}

async function fetchOnce(url, { sha256, size }, cache) {
  const response = await fetch(url, {
    cache,
    credentials: "same-origin",
    referrerPolicy: "no-referrer",
  })
    .catch(() => Promise.reject(new Error(`${url.host} could not be reached`)));
  if (!response.ok) throw new Error(`${url} gave the error ${response.status}`);
  let bytes = 0;
  const counter = new TransformStream({
    transform(chunk, onward) {
      onward.enqueue(chunk);
      count(url, Math.min(bytes += chunk.length, size));
    },
  });
  const blob = await new Response(response.body.pipeThrough(counter)).blob()
    .catch(() => Promise.reject(new Error(`the connection to ${url.host} broke`)));
  // fetch checks a hash even over plain http, where there is no crypto.subtle.
  const digest = btoa(
    sha256.replace(/../g, (pair) => String.fromCharCode(`0x${pair}`)),
  );
  const copy = URL.createObjectURL(blob);
  try {
    return await (await fetch(copy, { integrity: `sha256-${digest}` })).arrayBuffer();
  } catch {
    throw new Error(`${url} does not have the hash that it should`);
  } finally {
    URL.revokeObjectURL(copy);
  }
}

/** The second try passes by the browser's cache, which may hold a bad or old copy. */
function checked(base, file) {
  const url = new URL(file.name, base);
  return fetchOnce(url, file, "default").catch(() => fetchOnce(url, file, "reload"));
}

async function inflate(packed, size) {
  const { readable, writable } = new DecompressionStream("deflate-raw");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  writer.write(packed).then(() => writer.close());
  const bytes = new Uint8Array(size);
  for (let filled = 0; filled < size;) {
    const { value } = await reader.read();
    bytes.set(value, filled);
    filled += value.length;
  }
  return bytes;
}

/** Each [name, bytes] of a zip, found from the directory at its end. */
async function* unzip(buffer) {
  const view = new DataView(buffer);
  const short = (at) => view.getUint16(at, true);
  const long = (at) => view.getUint32(at, true);
  let end = buffer.byteLength - 22;
  while (long(end) !== 0x06054b50) end--;
  for (let at = long(end + 16), left = short(end + 10); left--;) {
    const name = new TextDecoder().decode(
      new Uint8Array(buffer, at + 46, short(at + 28)),
    );
    const header = long(at + 42);
    const start = header + 30 + short(header + 26) + short(header + 28);
    const packed = new Uint8Array(buffer, start, long(at + 20));
    if (!UNUSED.test(name)) {
      yield [
        name,
        short(at + 10) ? await inflate(packed, long(at + 24)) : packed.slice(),
      ];
    }
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
  }
}

async function download() {
  const response = await fetch(new URL("_static/python/manifest.json", ROOT), {
    cache: "no-cache",
  });
  if (!response.ok) {
    throw new Error(`${response.url} gave the error ${response.status}`);
  }
  const { address, info, pyodide, own } = await response.json();
  const base = new URL(address, ROOT);

  const zipped = pyodide.filter((file) => file.into === "site");
  async function interpreter(described) {
    const fetched = async (file) => ({ ...file, bytes: await checked(base, file) });
    const files = await Promise.all(described.map(fetched));
    postMessage({ kind: "interpreter", info, files }, files.map(({ bytes }) => bytes));
  }
  async function unpack(from, file) {
    const files = [];
    for await (const each of unzip(await checked(from, file))) files.push(each);
    postMessage({ kind: "package", files }, files.map(([, bytes]) => bytes.buffer));
  }
  // First, so that it can be starting while the rest arrives.
  await interpreter(pyodide.filter((file) => !zipped.includes(file)));
  await Promise.all([
    ...zipped.map((file) => unpack(base, file)),
    ...own.map((file) => unpack(ROOT, file)),
  ]);
}

download().then(
  () => postMessage({ kind: "complete" }),
  (error) => postMessage({ kind: "failure", content: error.message }),
);
