// Reading an answer as people type it, and marking it by the key that Python wrote.
"use strict";

{
  const WRAPPED = /^(?:\((.*)\)|\[(.*)\]|\{(.*)\}|<(.*)>|["'`“‘„«](.*)["'`”’“»])$/;
  const NUMBER =
    /^([+-]?) ?([\d., '’]*\d)[.,]?(?: ?(?:e|[x×*] ?10 ?\^) ?([+-]? ?\d+))?$/i;

  function bare(typed) {
    let text = typed.replace(/[\u200b\u200e\u200f]/g, "").replace(/\s+/g, " ").trim();
    text = text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
    for (let found; (found = WRAPPED.exec(text.replace(/\.$/, "")));) {
      text = found.slice(1).join("").trim();
    }
    return text;
  }

  /** Digits without their separators, if `mark` can be the decimal mark. */
  function plain(digits, mark) {
    const [whole, fraction = "", extra] = digits.split(mark);
    const grouped = /^\d*$|^[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*$/.test(whole);
    if (extra === undefined && grouped && /^(\d{3} )*\d*$/.test(fraction)) {
      return `${whole.replace(/\D/g, "")}.${fraction.replaceAll(" ", "")}`;
    }
  }

  /** Each number that the text can mean, the likelier first. 1,234 has two. */
  Book.readNumbers = (typed, whole = false) => {
    const text = bare(typed).replace(/[−–—‐‑﹣]/g, "-");
    const [, sign, digits, power = "0"] = NUMBER.exec(text) ?? [];
    if (!digits) return [];
    const [point, comma] = [plain(digits, "."), plain(digits, ",")];
    // The book writes a decimal point, so 1.234 has one reading.
    const lone = point && (whole || !digits.includes(","));
    const readings = (lone ? [point] : [comma, point]).filter(Boolean)
      .map((each) => Number(`${sign}${each}e${power.replace(" ", "")}`));
    return [...new Set(readings)].filter(Number.isFinite);
  };

  function unread(typed) {
    if (!typed.trim()) return "Type an answer first.";
    if (typed.includes("%")) {
      return "Give the number without %, in the units asked for.";
    }
    return "That cannot be read as one number. Write it like 0.25, -3 or 1e-3.";
  }

  /** Gives {correct, message}. If the text is no answer, `correct` is missing. */
  Book.mark = (typed, { decimals, verdicts, otherwise }) => {
    const word = bare(typed).replace(/[.)]$/, "").toLowerCase();
    if (decimals === null && !/[\p{L}\p{N}]/u.test(word)) {
      return { message: "Type the word or letter that the question asks for." };
    }
    const readings = decimals === null ? [word] : Book.readNumbers(typed, !decimals);
    if (!readings.length) return { message: unread(typed) };
    const covers = ({ expected, reach }) => (given) =>
      typeof expected === "string"
        ? given === expected.toLowerCase()
        : Math.abs(given - expected) <= reach;
    const verdict = verdicts.find((each) => readings.some(covers(each)));
    return {
      correct: verdict?.correct ?? false,
      message: verdict?.message ?? otherwise,
    };
  };
}
