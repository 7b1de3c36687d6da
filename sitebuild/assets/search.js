// Ranks the PASSAGES of sitebuild/lookup.py, with Sphinx's Stemmer and its stopwords.
(() => {
  const MOST_SHOWN = 40;
  const SHORTEST_SNIPPET = 110; // in characters; a shorter sentence brings the next with it
  const WEIGHTS = { chapter: 1, section: 1, definition: 0.7, appendix: 0.6, reference: 0.5, other: 0.3 };
  const FORMULA = /(\\\(.*?\\\))/g;
  const WORD = /([\p{L}\p{N}]+(?:\.\d+)?)/gu;

  const stemmer = new Stemmer();
  const knownStems = new Map();
  function stem(word) {
    if (!knownStems.has(word)) {
      // The stemmer knows only -ize, and the book mostly writes -ise.
      const spelt = word.toLowerCase().replace(/is(?=e[ds]?$|ing$|ations?$)/, "iz");
      knownStems.set(word, stemmer.stemWord(spelt));
    }
    return knownStems.get(word);
  }
  // Of formulae only single letters are kept, as in "the t distribution".
  const withoutTeX = (text) => text.replace(FORMULA, (tex) => (tex.length === 5 ? tex[2] : " "));
  const wordsOf = (text) => withoutTeX(text).replace(/['’]s\b/g, "").match(WORD) ?? [];
  const isSmall = (word) => stopwords.includes(word.toLowerCase());
  const stemsOf = (text) => wordsOf(text).filter((word) => !isSmall(word)).map(stem);
  // With a space at each end, `count` finds whole words and phrases alike.
  const spaced = (text) => ` ${stemsOf(text).join(" ")} `;
  const count = (text, words) => text.split(` ${words} `).length - 1;

  const passages = PASSAGES.map((passage) => ({
    ...passage,
    inTitle: spaced(passage.title),
    inPage: spaced(passage.page),
    inText: spaced([...passage.sentences, ...passage.names].join(" ")),
  }));

  // A word that the book never uses may be the start of one that it does.
  function completed(word) {
    if (passages.some(({ inTitle, inText }) => count(inTitle + inText, stem(word)))) return stem(word);
    const typed = word.toLowerCase();
    const longer = [...knownStems.keys()].filter((w) => w !== word && w.toLowerCase().startsWith(typed));
    return stem(longer.sort((a, b) => a.length - b.length)[0] ?? word);
  }

  // First comes the section that the glossary gives for the phrase, then those of a chapter
  // that is named for it, then the one that introduces it. Headings and use settle the rest.
  function score(passage, query, stems) {
    const { kind, title, explains, introduces, inTitle, inPage, inText } = passage;
    if (!stems.every((word) => count(inTitle + inText, word))) return 0;
    const phrase = stems.join(" ");
    const isPhrase = (term) => spaced(term) === ` ${phrase} `;
    const levelled = (uses) => uses / (uses + 2);
    const isNamed = kind === "reference" && `.${title}`.endsWith(`.${query}`);
    const looksLikeCode = /[_.]|[a-z][A-Z]/.test(query);
    const points =
      (isNamed && looksLikeCode ? 1000 : 0) +
      120 * explains.some(isPhrase) +
      50 * Boolean(count(inPage, phrase)) +
      40 * (isNamed || introduces.some(isPhrase) || isPhrase(title)) +
      25 * (kind !== "chapter" && stems.every((word) => count(inTitle, word))) +
      20 * levelled(count(inText, phrase)) +
      5 * levelled(Math.min(...stems.map((word) => count(inText, word))));
    return points * WEIGHTS[kind];
  }

  // The sentence that best matches, though an entry always opens with what it is about.
  function snippet({ kind, sentences }, stems) {
    const isWhole = (sentence) => /[.?!]\)?$/.test(sentence); // or else it leads to a formula
    const merits = sentences.map((sentence) => {
      const found = [stems.join(" "), ...stems].filter((words) => count(spaced(sentence), words));
      return found.length + isWhole(sentence) / 2;
    });
    const best = ["reference", "definition"].includes(kind) ? 0 : merits.indexOf(Math.max(...merits));
    const chosen = sentences.slice(best, best + (sentences[best].length < SHORTEST_SNIPPET ? 2 : 1));
    return chosen.map((sentence) => (isWhole(sentence) ? sentence : `${sentence} …`)).join(" ");
  }

  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  // Splitting at a group leaves what it matched at the odd places.
  function marked(text, stems) {
    const mark = (part, i) => (i % 2 && stems.includes(stem(part)) ? element("mark", "", part) : part);
    return text
      .split(FORMULA)
      .flatMap((part, i) => (i % 2 ? element("span", "math", part) : part.split(WORD).map(mark)));
  }

  function result(passage, stems) {
    const link = element("a", "", ...marked(passage.title, []));
    link.href = passage.address;
    const where = passage.title === passage.page ? [] : [" ", element("small", "", passage.page)];
    return element("li", "", link, ...where, element("p", "", ...marked(snippet(passage, stems), stems)));
  }

  const box = document.querySelector(".bm-search input");
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim();
  box.value = query;
  if (!query) return box.focus();

  const stems = wordsOf(query).filter((word) => !isSmall(word)).map(completed);
  const hits = passages
    .map((passage) => ({ passage, points: stems.length && score(passage, query, stems) }))
    .filter(({ points }) => points)
    .sort((a, b) => b.points - a.points);
  const shown = hits.slice(0, MOST_SHOWN).map(({ passage }) => result(passage, stems));
  document.getElementById("search-results").append(...shown);
  document.getElementById("search-status").textContent = hits.length
    ? `Found in ${hits.length} ${hits.length > 1 ? "places" : "place"}.` +
      (hits.length > MOST_SHOWN ? ` These are the best ${MOST_SHOWN}.` : "")
    : "Nothing was found. Try fewer words, or the index.";
  typeset();
})();
