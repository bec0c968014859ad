// The worker in which Python runs. Its other half is book/_ext/in_page.
"use strict";

const PAUSE_BEFORE_WARMING = 1500;

const lastLine = (error) => String(error.message ?? error).trim().split("\n").pop();

async function startInterpreter({ info, files }) {
  const bytes = new Map(files.map((file) => [file.name, file.bytes]));
  // Pyodide must link the shared libraries itself. It loads the rest as they are imported.
  const libraries = files.filter((file) => file.package).map((file) => [file.package, {
    name: file.package,
    file_name: file.name,
    install_dir: file.into,
    package_type: "shared_library",
    sha256: file.sha256,
    depends: [],
    imports: [],
  }]);
  const packages = Object.fromEntries(libraries);
  bytes.set("pyodide-lock.json", JSON.stringify({ info, packages }));
  // Pyodide would fetch its own files. It is given the checked ones, and no others.
  globalThis.fetch = (address) => {
    const name = String(address).split("/").pop();
    if (!bytes.has(name)) {
      return Promise.reject(new TypeError("The page fetches nothing"));
    }
    const type = name.endsWith(".wasm") ? "application/wasm" : "text/plain";
    return Promise.resolve(
      new Response(bytes.get(name), { headers: { "content-type": type } }),
    );
  };
  for (const name of ["pyodide.js", "pyodide.asm.js"]) {
    importScripts(
      URL.createObjectURL(new Blob([bytes.get(name)], { type: "text/javascript" })),
    );
  }
  const python = await loadPyodide({
    indexURL: "./",
    env: { MPLBACKEND: "module://in_page.backend" },
  });
  await python.loadPackage(Object.keys(packages), { messageCallback() {} });
  bytes.clear();
  return python;
}

function install(python, files) {
  const folder = python.runPython("import site; site.getsitepackages()[0]");
  for (const [name, bytes] of files) {
    const path = `${folder}/${name}`;
    python.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    python.FS.writeFile(path, bytes, { canOwn: true });
  }
}

async function start() {
  const downloader = new Worker("download.js");
  const packages = [];
  let interpreter;
  await new Promise((resolve, reject) => {
    const fail = (why) => reject(new Error(`its download failed, because ${why}`));
    downloader.onerror = (event) => {
      event.preventDefault();
      fail("a script did not load");
    };
    downloader.onmessage = ({ data }) => {
      if (data.kind === "download") postMessage(data);
      if (data.kind === "interpreter") {
        (interpreter = startInterpreter(data)).catch(reject);
      }
      if (data.kind === "package") packages.push(data.files);
      if (data.kind === "failure") fail(data.content);
      if (data.kind === "complete") resolve();
    };
  }).finally(() => downloader.terminate());
  const python = await interpreter;
  install(python, packages.flat());
  return { python, requests: python.pyimport("in_page.start").start() };
}

let started, warming;

/** While the reader reads, import what later cells would wait for. */
function warm(requests, pause) {
  warming = setTimeout(() => requests.warm() && warm(requests, 0), pause);
}

onmessage = async ({ data: { file, ...request } }) => {
  clearTimeout(warming);
  const fail = (content) => postMessage({ kind: "failure", content });
  let python, requests;
  try {
    ({ python, requests } = await (started ??= start()));
  } catch (error) {
    return fail(
      `Python did not start: ${
        lastLine(error)
      }. Check your connection and try again, ` +
        "or download this page as a notebook and run it in Jupyter.",
    );
  }
  try {
    if (file) {
      python.FS.writeFile(
        `${python.runPython("import os; os.getcwd()")}/${request.name}`,
        new Uint8Array(file),
      );
    }
    requests.answer(JSON.stringify(request), (reply) => postMessage(JSON.parse(reply)));
  } catch (error) {
    return fail(`Python crashed (${lastLine(error)}). The next run starts it again.`);
  }
  postMessage({ kind: "finished" });
  warm(requests, PAUSE_BEFORE_WARMING);
};
