// The reader's answers and edits. docs/in-the-page.md gives the format.
"use strict";

{
  const KEY = "linreg-teach:progress";
  const FORMAT = "linreg-teach progress";
  const VERSION = 1;
  const empty = () => ({ format: FORMAT, version: VERSION, exercises: {}, edits: {} });

  const isText = (value) => typeof value === "string";
  const isFlag = (value) => typeof value === "boolean";
  const isObject = (value) => value?.constructor === Object;
  const table = (test) => (value) =>
    isObject(value) &&
    Object.entries(value).every(([key, each]) => !(key in {}) && test(each));
  const record = (tests) => (value) =>
    isObject(value) && Object.entries(tests).every(([key, test]) => test(value[key]));
  const isProgress = record({
    exercises: table(record({
      variant: isText,
      answers: table(record({ text: isText, checked: isFlag })),
      attempts: Number.isInteger,
      mark: (mark) => ["", "wrong", "partly", "right"].includes(mark),
      scratch: (code) => code === null || isText(code),
    })),
    edits: table(table(record({ original: isText, code: isText }))),
  });

  /** Progress from its text, or an error that completes "It cannot be read: ...". */
  function parse(text) {
    let found;
    try {
      found = JSON.parse(text);
    } catch {
      throw new Error("it is damaged, or is not a file of progress.");
    }
    if (found?.format !== FORMAT) throw new Error("it is not a file of progress.");
    if (found.version > VERSION) {
      throw new Error("a newer edition of the book saved it.");
    }
    if (found.version !== VERSION || !isProgress(found)) {
      throw new Error("it is damaged.");
    }
    return found;
  }

  const REFUSED = "This browser is not keeping your work, so it will go when you " +
    "leave this page.";
  const watchers = [];
  let state = empty();
  let problem = localStorage.refused ? REFUSED : "";
  let unreadable = false;

  /** Read again before each change, since another tab may have written. */
  function refresh() {
    if (problem) return;
    try {
      const text = localStorage.getItem(KEY);
      state = text === null ? empty() : parse(text);
    } catch (error) {
      unreadable = true;
      problem = `The work stored in this browser cannot be read: ${error.message} ` +
        "It is left as it is, so new work will go when you leave this page.";
    }
  }

  function change(alter) {
    refresh();
    alter(state);
    if (!unreadable && !localStorage.refused) {
      try {
        localStorage.setItem(KEY, JSON.stringify(state));
        problem = "";
      } catch {
        problem = REFUSED;
      }
    }
    tell();
  }

  const tell = () => watchers.forEach((watcher) => watcher());

  const untouched = () => ({
    variant: "",
    answers: {},
    attempts: 0,
    mark: "",
    scratch: null,
  });

  /** Add a file's work to ours. Returns how many texts of ours it replaced. */
  function merge(ours, theirs) {
    let replaced = 0;
    function take(into, from, text) {
      for (const [key, value] of Object.entries(from)) {
        if (into[key]?.[text] && into[key][text] !== value[text]) replaced++;
        into[key] = value;
      }
    }
    for (const [id, work] of Object.entries(theirs.exercises)) {
      const own = ours.exercises[id] ??= untouched();
      take(own.answers, work.answers, "text");
      if (own.scratch && work.scratch && own.scratch !== work.scratch) replaced++;
      own.scratch = work.scratch || own.scratch;
      own.variant = work.variant;
      own.attempts = Math.max(own.attempts, work.attempts);
      if (own.mark !== "right") own.mark = work.mark || own.mark;
    }
    for (const [page, edits] of Object.entries(theirs.edits)) {
      take(ours.edits[page] ??= {}, edits, "code");
    }
    return replaced;
  }

  Book.store = {
    exercise: (id) => state.exercises[id] ?? untouched(),
    changeExercise: (id, alter) =>
      change((all) => alter(all.exercises[id] ??= untouched())),
    edits: (page) => state.edits[page] ?? {},
    changeEdits: (page, alter) => change((all) => alter(all.edits[page] ??= {})),

    /** Call this now, and after each change here or in another tab. */
    watch(watcher) {
      watchers.push(watcher);
      watcher();
    },

    save() {
      refresh();
      const text = JSON.stringify(state, null, 1);
      Book.save("regression-progress.json", text, "application/json");
    },

    /** `mayReplace` is asked, with their number, before any text of ours is lost. */
    restore(text, mayReplace) {
      const theirs = parse(text.replace(/^\ufeff/, ""));
      refresh();
      const replaced = merge(structuredClone(state), theirs);
      if (replaced && !mayReplace(replaced)) return false;
      change((ours) => merge(ours, theirs));
      return true;
    },

    clear() {
      localStorage.removeItem(KEY);
      state = empty();
      unreadable = false;
      problem = localStorage.refused ? REFUSED : "";
      tell();
    },
  };

  /** Hidden unless work is not being kept. Then it offers the file instead. */
  Book.storageWarning = () => {
    const words = Book.make("span");
    const save = Book.button("Save to a file", Book.store.save);
    const warning = Book.make(
      "p",
      { className: "live live-warning" },
      words,
      " ",
      save,
    );
    Book.store.watch(() => {
      Book.say(words, problem);
      warning.hidden = !problem;
    });
    return warning;
  };

  refresh();
  for (const event of ["storage", "pageshow"]) {
    addEventListener(event, () => {
      refresh();
      tell();
    });
  }
}
