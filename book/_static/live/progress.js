// How far the reader has come, in a chapter and in the book, and the file that keeps it.
"use strict";

{
  const { make, button, say, store } = Book;
  const WORDS = {
    "": "not marked",
    wrong: "tried",
    partly: "partly right",
    right: "right",
  };

  Book.markInWords = (id) => WORDS[store.exercise(id).mark];

  /** A bar and a count for these exercises, which keep themselves up to date. */
  Book.tally = (ids) => {
    const bar = make("progress", { max: ids.length, "aria-hidden": "true" });
    const words = make("span");
    store.watch(() => {
      const marks = ids.map((id) => store.exercise(id).mark).filter(Boolean);
      bar.value = marks.filter((mark) => mark === "right").length;
      const tried = marks.length - bar.value;
      say(
        words,
        `${bar.value} of ${ids.length} right${tried ? `, ${tried} more tried` : ""}`,
      );
    });
    return make("p", { className: "tally" }, bar, words);
  };

  function fileControls() {
    const outcome = make("p", { role: "status" });
    const mayReplace = (count) =>
      confirm(
        `The file differs from this browser in ${count} of your answers and edits. Use the file's?`,
      );
    const file = make("input", { type: "file", accept: ".json", hidden: true });
    file.onchange = async () => {
      const [chosen] = file.files;
      if (!chosen) return;
      try {
        const done = store.restore(await chosen.text(), mayReplace);
        say(outcome, done ? `Restored from ${chosen.name}.` : "Nothing was changed.");
      } catch (error) {
        say(
          outcome,
          `${chosen.name} cannot be read: ${error.message} Nothing was changed.`,
        );
      }
      file.value = "";
    };
    function clear() {
      if (!confirm("Delete all your answers, marks and edits from this browser?")) {
        return;
      }
      store.clear();
      say(outcome, "Your answers, marks and edits are cleared.");
    }
    const buttons = [
      button("Save to a file", store.save),
      button("Restore from a file", () => file.click()),
      button("Clear", clear),
    ];
    return [make("div", { className: "live-row" }, ...buttons, file), outcome];
  }

  /** Returns the chapter's ids. */
  function mountChapter(chapter) {
    const exercises = Book.embedded(chapter, "script");
    const page = chapter.querySelector("a").getAttribute("href").split("#")[0];
    const links = exercises.map(([id, title], index) => {
      const link = make("a", { href: `${page}#exercise-${id}`, title }, index + 1);
      store.watch(() => {
        link.dataset.mark = store.exercise(id).mark;
        link.ariaLabel = `${index + 1}. ${title}: ${Book.markInWords(id)}`;
      });
      return link;
    });
    const ids = exercises.map(([id]) => id);
    chapter.append(
      Book.tally(ids),
      make("p", { className: "progress-marks" }, ...links),
    );
    return ids;
  }

  for (const book of document.querySelectorAll(".progress-book")) {
    const ids = [...book.children].flatMap(mountChapter);
    const whole = Book.tally(ids);
    whole.prepend(make("strong", {}, "The whole book"));
    book.prepend(
      Book.storageWarning(),
      make("div", { className: "live" }, whole, ...fileControls()),
    );
  }
}
