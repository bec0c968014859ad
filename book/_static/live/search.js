// The search page: where the book's index says that a term is taught, then Pagefind.
"use strict";

{
  const { make, say, simplified } = Book;
  const AT_A_TIME = 12;
  const input = document.querySelector(".search-form input");
  const summary = document.querySelector(".search-summary");
  const list = document.querySelector("#search-results");
  const QUESTION =
    /^(what (is|are)|how (to|do i)|define|definition of)\s+(an?\s+|the\s+)?|^(an?|the)\s+/;

  function marked(text, phrase) {
    let from = 0;
    const pieces = Book.places(text, phrase).flatMap(([start, end]) =>
      start < from
        ? []
        : [text.slice(from, start), make("mark", {}, text.slice(start, from = end))]
    );
    return [...pieces, text.slice(from)];
  }

  /** `find` is what the page will mark and scroll to. */
  function item({ title, place, address }, find, excerpt) {
    const href = new URL(address, Book.root);
    href.searchParams.set("find", find);
    const where = make("p", { className: "live-note" }, place);
    return make(
      "li",
      {},
      make("a", { href }, title),
      where,
      make("p", { className: "context" }, ...excerpt),
    );
  }

  /** The index's entry for a name, or else the two whose names overlap it most. */
  function lookUp(entries, name) {
    const wanted = simplified(name);
    const exact = [wanted, `lt ${wanted}`].find((each) => Object.hasOwn(entries, each));
    if (exact) return [entries[exact]];
    function overlap(key) {
      const [short, long] = [key, wanted].sort((a, b) => a.length - b.length);
      return ` ${long} `.includes(` ${short} `) ? short.length / long.length : 0;
    }
    return Object.keys(entries).filter((key) => overlap(key) > 0.4)
      .sort((a, b) => overlap(b) - overlap(a)).slice(0, 2)
      .map((key) => ({ ...entries[key], near: true }));
  }

  /** The whole phrase before its words apart, and the teaching before the rest. */
  async function fromTheText(phrases) {
    const pagefind = await import(new URL("_static/pagefind/pagefind.js", Book.root));
    const ask = async (words, filters) =>
      (await pagefind.search(words, { filters })).results;
    const found = new Map();
    for (const phrase of phrases) {
      const whole = new Set((await ask(`"${phrase}"`)).map(({ id }) => id));
      const teaching = new Set(
        (await ask(phrase, { teaches: "True" })).map(({ id }) => id),
      );
      for (const result of await ask(phrase)) {
        const rank = 2 * !whole.has(result.id) + !teaching.has(result.id);
        if (!found.has(result.id)) found.set(result.id, { result, phrase, rank });
      }
    }
    return [...found.values()].sort((a, b) => a.rank - b.rank);
  }

  async function showSome(waiting, shown) {
    const some = waiting.splice(0, AT_A_TIME);
    for (
      const [at, data] of (await Promise.all(some.map(({ result }) => result.data())))
        .entries()
    ) {
      if (shown.has(data.meta.address)) continue;
      const excerpt =
        new DOMParser().parseFromString(`… ${data.excerpt} …`, "text/html").body;
      // Failing all else Pagefind shortens a word, until "zzz" finds z.
      const lengths = some[at].phrase.match(/[\p{L}\p{N}]+/gu).map((word) =>
        word.length
      );
      const marks = [...excerpt.querySelectorAll("mark")].map((mark) =>
        simplified(mark.textContent)
      );
      if (!marks.some((mark) => mark.length >= Math.min(...lengths) * 0.6)) continue;
      const whole = Book.places(data.content, some[at].phrase).length;
      const find = whole ? some[at].phrase : excerpt.querySelector("mark")?.textContent;
      list.append(item(data.meta, find ?? "", [...excerpt.childNodes]));
    }
    more.hidden = !waiting.length;
    more.onclick = () => showSome(waiting, shown);
  }

  async function search(typed) {
    const { entries, places, spellings } = await Book.load("terms");
    const respelt = Object.entries(spellings).reduce(
      (text, [theirs, ours]) => text.replaceAll(theirs, ours),
      typed.toLowerCase().replaceAll('"', "").replace(QUESTION, ""),
    );
    const [shown, phrases] = [new Set(), new Set([respelt])];
    for (const entry of lookUp(entries, respelt)) {
      if (!entry.near) phrases.add(entry.words.toLowerCase());
      for (
        const [title, place, address, text] of entry.places.map((at) => places[at])
      ) {
        if (shown.has(address)) continue;
        shown.add(address);
        list.append(
          item({ title, place, address }, entry.words, marked(text, entry.words)),
        );
      }
    }
    if (location.protocol === "file:") {
      return "From a disk only the book's index of terms can be searched" +
        `${
          places.length ? "" : `, and it does not have “${typed}”`
        }. To search the whole text, run ` +
        "“python3 -m http.server” in the site's top folder and open localhost:8000.";
    }
    await showSome(await fromTheText(phrases), shown);
    if (!list.children.length) {
      return `Nothing was found for “${typed}”. Try fewer words, or the glossary.`;
    }
    return `Passages on “${typed}”.`;
  }

  const more = Book.button("More results");
  more.hidden = true;
  list.after(make("div", { className: "live" }, more));
  input.value = new URLSearchParams(location.search).get("q")?.trim() ?? "";
  if (input.value) {
    search(input.value).catch(() =>
      "The search index did not load. Check your connection, and try again."
    )
      .then((words) => say(summary, words));
  } else input.focus();
}
