// A notebook's cells, with Run, Edit and Reset. Python works out which need which.
"use strict";

{
  const { make, button, store } = Book;
  const { page, cells: described } = Book.embedded(document, "#book-cells");
  const roots = [...document.querySelectorAll("div.cell:has(.cell_input)")];
  const STALE = "The code has changed since this output was made. Run to update it.";

  class Cell {
    needs = [];
    /** The edits that the output on show was made with. */
    shownWith = "";

    constructor({ id, source, shown }, index) {
      Object.assign(this, { id, source, index, code: source, key: id });
      if (shown) this.mount(roots.shift());
    }

    get edited() {
      return this.code !== this.source;
    }

    get edits() {
      const involved = [...this.needs.map((index) => cells[index]), this];
      return involved.filter((cell) => cell.edited).map((cell) => cell.code).join("\0");
    }

    mount(root) {
      this.root = root;
      root.id ||= `cell-${this.id}`;
      this.listing = root.querySelector(".cell_input");
      const place = root.querySelector(".cell_output") ??
        root.appendChild(make("div", { className: "cell_output" }));
      this.output = new Book.Output(place);
      this.runner = new Book.Runner(
        () => this.request(),
        (reply) => this.receive(reply),
      );
      this.editButton = button("Edit", () => this.edit());
      this.resetButton = button("Reset", () => this.reset());
      this.download = button("Download with my edits", () => download(this.runner));
      this.runner.buttons.append(this.editButton, this.resetButton, this.download);
      this.stale = make("p", { className: "live-note stale", hidden: true }, STALE);
      (this.listing.closest(".cell > details") ?? this.listing).after(
        this.runner.bar,
        this.stale,
      );
    }

    request() {
      this.sent = cells.map((cell) => cell.code);
      const originals = cells.map((cell) => cell.source);
      return { task: "cell", target: this.index, sources: this.sent, originals };
    }

    /** A reply may be about a cell above, which this one needs. */
    receive(reply) {
      if (reply.kind === "plan") {
        for (const cell of cells) {
          cell.needs = reply.needs[cell.index];
          cell.runningWith = [...cell.needs, cell.index]
            .filter((index) => this.sent[index] !== cells[index].source)
            .map((index) => this.sent[index]).join("\0");
        }
        return;
      }
      if (reply.kind === "begin") this.running = cells[reply.cell];
      const cell = this.running;
      if (reply.kind === "rest") {
        this.running = null;
        if (cell && cell !== this) this.blame(cell, reply.trouble);
        return update();
      }
      if (reply.kind !== "begin") cell.shownWith = cell.runningWith;
      else if (cell !== this) {
        this.runner.tell("Running the cells above that this one needs…");
      }
      cell.output?.show(reply, Boolean(cell.runningWith));
    }

    blame(cell, trouble) {
      const words = "a cell above that this one needs";
      const link = cell.root ? make("a", { href: `#${cell.root.id}` }, words) : words;
      this.runner.tell(
        trouble ? `${trouble} It was running ` : "There is an error in ",
        true,
      );
      this.runner.status.append(link, ".");
    }

    openEditor() {
      this.editor = Book.editor(
        "Code of this cell. Shift and Enter runs it.",
        () => this.runner.run(),
      );
      this.editor.oninput = () => this.keep(this.editor.value);
      this.editor.show(this.code);
      this.listing.after(this.editor);
      this.listing.hidden = true;
      this.editor.closest("details")?.setAttribute("open", "");
    }

    edit() {
      if (!this.editor) this.openEditor();
      this.editor.closest("details")?.setAttribute("open", "");
      this.editor.focus();
      this.update();
    }

    keep(code) {
      store.changeEdits(page, (edits) => {
        if (code === this.source) delete edits[this.key];
        else edits[this.key] = { original: this.source, code };
      });
    }

    reset() {
      this.editor?.remove();
      this.editor = null;
      this.listing.hidden = false;
      this.output.restore();
      this.shownWith = "";
      this.runner.tell("");
      this.editButton.focus();
      this.keep(this.source);
    }

    update() {
      if (!this.root) return;
      if (this.edited && !this.editor) this.openEditor();
      this.editor?.show(this.code);
      this.resetButton.hidden = !this.editor &&
        !this.root.querySelector(".live-output");
      this.download.hidden = !this.edited;
      this.stale.hidden = this.edits === this.shownWith ||
        !this.output.place.children.length;
    }
  }

  async function download(runner) {
    try {
      const response = await fetch(new URL(`_sources/${page}.ipynb`, Book.root));
      const notebook = await response.json();
      // The download has the page's cells in order, among some of its own.
      const others = notebook.cells.filter((cell) => cell.cell_type === "code");
      for (const cell of cells) {
        const at = others.findIndex(({ source }) =>
          [source].flat().join("") === cell.source
        );
        const same = others.splice(0, at + 1).pop();
        same.source = cell.code;
        if (cell.edited) delete same.metadata.jupyter;
        if (cell.edits) Object.assign(same, { outputs: [], execution_count: null });
      }
      const name = `${page.split("/").pop()}.ipynb`;
      Book.save(name, JSON.stringify(notebook, null, 1), "application/x-ipynb+json");
    } catch {
      runner.tell(
        "The notebook could not be fetched. Reload the page from a server, or copy your code.",
        true,
      );
    }
  }

  /** Edits of cells that this edition of the book no longer has. */
  function showOrphans(keys) {
    if (orphans.dataset.keys === keys.join()) return;
    orphans.dataset.keys = keys.join();
    orphans.hidden = !keys.length;
    const discard = () =>
      store.changeEdits(page, (edits) => keys.forEach((key) => delete edits[key]));
    orphans.replaceChildren(
      make(
        "p",
        {},
        "You edited cells that this page no longer has. This was your code.",
      ),
      ...keys.map((key) => make("pre", { tabIndex: 0 }, store.edits(page)[key].code)),
      button("Discard it", discard),
    );
  }

  function update() {
    const edits = store.edits(page);
    const loose = new Set(
      Object.keys(edits).filter((key) => !cells.some(({ id }) => id === key)),
    );
    for (const cell of cells) {
      const moved = [...loose].find((key) => edits[key].original === cell.source);
      cell.key = edits[cell.id] ? cell.id : moved ?? cell.id;
      loose.delete(cell.key);
      cell.code = edits[cell.key]?.code ?? cell.source;
    }
    for (const cell of cells) cell.update();
    showOrphans([...loose]);
  }

  const first = roots[0];
  const cells = described.map((each, index) => new Cell(each, index));
  const orphans = make("div", { className: "live live-warning" });
  const note =
    "Every cell can be edited and run in this page. The first run downloads " +
    `Python (${Book.pythonSize}), and your edits stay in this browser.`;
  first?.before(
    make("p", { className: "live-note" }, note),
    Book.storageWarning(),
    orphans,
  );
  store.watch(update);
}
