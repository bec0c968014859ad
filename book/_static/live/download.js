// A worker that fetches Python's files, checks them and unzips them, while worker.js
// is starting the interpreter on another core.
"use strict";

const ROOT = new URL("../../", location.href);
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
    let stream = new Response(new Uint8Array(buffer, start, long(at + 20))).body;
    if (short(at + 10)) {
      stream = stream.pipeThrough(new DecompressionStream("deflate-raw"));
    }
    if (!name.endsWith("/")) yield [name, await new Response(stream).arrayBuffer()];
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
    postMessage({ kind: "package", files }, files.map(([, bytes]) => bytes));
  }
  await Promise.all([
    interpreter(pyodide.filter((file) => !zipped.includes(file))),
    ...zipped.map((file) => unpack(base, file)),
    ...own.map((file) => unpack(ROOT, file)),
  ]);
}

download().then(
  () => postMessage({ kind: "complete" }),
  (error) => postMessage({ kind: "failure", content: error.message }),
);
