// From the reader's file and a formula to the report of `linreg-teach fit`.
"use strict";

{
  const { make, button, field } = Book;
  const MOST_BYTES = 250e6;
  const root = document.querySelector(".own-data");
  const chooser = make("input", { type: "file", accept: ".csv,.tsv,.txt,.dat,.xlsx" });
  const line = (placeholder) =>
    make("input", { type: "text", placeholder, ...Book.VERBATIM });
  const [formula, options] = [line("grain ~ nitrogen"), line("--decimal ,")];
  const results = make("div", { className: "own-results" });
  let chosen;

  const runner = new Book.Runner(
    () => ({ task: "file", ...chosen, formula: formula.value, options: options.value }),
    (reply) => SHOW[reply.kind]?.(reply),
  );
  const start = runner.run.bind(runner);
  runner.run = async () => {
    const [file] = chooser.files;
    if (!file) return runner.tell("Choose a file first.", true);
    if (file.size > MOST_BYTES) {
      return runner.tell("A file may have at most 250 MB.", true);
    }
    try {
      chosen = { name: file.name, file: await file.arrayBuffer() };
    } catch {
      return runner.tell("The file has changed or moved. Choose it again.", true);
    }
    start();
  };

  /** A name as a formula must have it. */
  const quoted = (name) =>
    /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `\`${name}\``;
  const box = (innerHTML) =>
    make("div", { className: "data-rows", innerHTML, tabIndex: 0 });

  // Python has escaped the file's text wherever a reply is HTML.
  const SHOW = {
    begin: () => results.replaceChildren(),
    warning: ({ content }) =>
      content && results.append(make("p", { className: "note" }, content)),
    error: ({ content }) =>
      results.prepend(make("p", { className: "live-warning", role: "alert" }, content)),
    table({ content, rows, names }) {
      const words =
        `The file has ${rows.toLocaleString("en")} rows, which begin as below. ` +
        "In a formula its columns are ";
      const listed = make("code", {}, names.slice(0, 60).map(quoted).join(", "));
      results.append(
        make("p", {}, words, listed, names.length > 60 ? " and more." : "."),
        box(content),
      );
    },
    report({ content }) {
      const report = new DOMParser().parseFromString(content, "text/html");
      const title = report.querySelector("h1").textContent;
      for (const heading of report.querySelectorAll("h2")) {
        heading.replaceWith(make("h3", {}, heading.textContent));
      }
      for (const table of report.querySelectorAll(".table")) {
        table.replaceWith(box(table.innerHTML));
      }
      const name = `${chosen.name.replace(/\.\w+$/, "")}-report.html`;
      const save = button(
        "Save the report",
        () => Book.save(name, content, "text/html"),
      );
      // The report repeats the notes on the file.
      results.querySelector(".note")?.remove();
      results.append(
        make("h3", {}, "The model ", make("code", {}, title)),
        make("div", { className: "live" }, save),
        ...report.querySelector("main").children,
      );
    },
  };

  function choose() {
    results.replaceChildren();
    runner.tell("Press Run. With no formula you will see the columns.");
  }

  chooser.onchange = choose;
  const zone = field("Your file: drop it here, or choose it", chooser);
  zone.classList.add("drop-zone");
  root.ondragover = (event) => event.preventDefault();
  root.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (event.dataTransfer.files.length > 1) return runner.tell("Drop one file.", true);
    chooser.files = event.dataTransfer.files;
    choose();
  };
  formula.onkeydown = options.onkeydown = (event) => {
    if (event.key === "Enter") runner.run();
  };
  const note =
    `The first run downloads Python (${Book.pythonSize}). Your file is sent nowhere.`;
  const fields = [
    field("Formula", formula),
    field("Options, if a message asks for one", options),
  ];
  root.append(
    make(
      "div",
      { className: "live" },
      zone,
      ...fields,
      make("p", { className: "live-note" }, note),
    ),
    runner.bar,
    results,
  );
}
