// Tables of data: fetch a long one when it is unfolded, and copy or save any as CSV.
"use strict";

{
  const { make, button, say } = Book;

  function csv(table) {
    const quoted = ({ textContent: text }) =>
      /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    return [...table.rows].map((row) => [...row.cells].map(quoted).join() + "\n").join(
      "",
    );
  }

  /** By the older command, since a page served over plain http has no clipboard. */
  function copyWithoutClipboard(text) {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    removeEventListener("copy", fill);
    if (!copied) throw new Error("refused");
  }

  function mount(fold) {
    if (fold.ontoggle) return;
    const { name } = fold.dataset;
    const rows = fold.querySelector(".data-rows");
    const outcome = make("span", { "aria-live": "polite" });
    const text = () => csv(rows.querySelector("table"));
    async function copy() {
      try {
        if (navigator.clipboard) await navigator.clipboard.writeText(text());
        else copyWithoutClipboard(text());
        say(outcome, "Copied.");
      } catch {
        say(outcome, "The browser refused to copy. Save the file instead.");
      }
    }
    const save = () => Book.save(`${name}.csv`, text(), "text/csv");
    const buttons = [button("Copy as CSV", copy), button("Save as CSV", save)];
    const bar = make("div", { className: "live live-row" }, ...buttons, outcome);

    async function show() {
      if (!fold.open) return;
      if (!rows.querySelector("table")) {
        say(rows, "Loading the rows…");
        try {
          rows.innerHTML = await Book.load(`data/${name}`);
        } catch {
          return say(
            rows,
            "The rows did not load. Check your connection, then fold and unfold them.",
          );
        }
      }
      Object.assign(rows, { tabIndex: 0, role: "group", ariaLabel: `Rows of ${name}` });
      if (!bar.isConnected) rows.after(bar);
    }
    fold.ontoggle = show;
    show();
  }

  Book.mountData = (parent) => parent.querySelectorAll("details.data").forEach(mount);
  Book.mountData(document);
}
