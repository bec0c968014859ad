// Comparing a name with the text, whatever its case, accents, hyphens or plural.
"use strict";

/** As `simplified` in textbook/terms.py, which made the keys of the index. */
Book.simplified = (name) => {
  const text = name.normalize("NFKD").toLowerCase().replace(
    /[\u0300-\u036f^]|['’]s\b/g,
    "",
  );
  return (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) =>
    word.replace(/(?<=..[^s])s$/, "")
  ).join(" ");
};

/** The start and end of each place in the text that has the phrase. */
Book.places = (text, phrase) => {
  const wanted = Book.simplified(phrase);
  const length = wanted.split(" ").length;
  const words = [...text.matchAll(/[\p{L}\p{N}]+(?:['’]s\b)?/gu)];
  const simple = words.map(([word]) => Book.simplified(word));
  return words.flatMap((first, at) => {
    if (simple.slice(at, at + length).join(" ") !== wanted) return [];
    const last = words[at + length - 1];
    return [[first.index, last.index + last[0].length]];
  });
};
