// Prepares the slides and starts reveal.js.

const KEYS_THAT_LEAVE_A_SLIDER = ["PageDown", "PageUp", " ", "Escape"];
const PRESSABLE = "summary, button";

// The speaker's window has none of MathJax's styles, but any browser can draw MathML.
function convertNotesToMathML() {
  for (const formula of document.querySelectorAll("aside.notes .math")) {
    const tex = formula.textContent.trim().slice(2, -2); // without its \( and \)
    const tagAsText = tex.replace(/\\tag\{(.*?)\}/g, "\\qquad\\text{($1)}");
    formula.innerHTML = MathJax.tex2mml(tagAsText, { display: formula.matches("div") });
  }
}

// Details that share a name close each other, and a slide has room for one answer.
function openOneAnswerAtATime() {
  for (const answer of document.querySelectorAll("details")) answer.name = "answer";
}

// reveal.js ignores every key while a slider has the focus. That suits the arrows, but
// would leave a lecturer's clicker, which sends PageDown, stuck on the slide.
function leaveSlider(event) {
  if (event.target.matches("input") && KEYS_THAT_LEAVE_A_SLIDER.includes(event.key)) focusSlide();
}

// Space presses an answer or a button that was reached by Tab, and does not also move on.
function keepSpace(event) {
  if (event.key === " " && event.target.matches(PRESSABLE)) event.stopPropagation();
}

// After a click of the mouse, Space should still move on.
function releaseAfterClick(event) {
  if (event.detail && event.target.closest(PRESSABLE)) focusSlide();
}

// Tab then starts from the top of the slide, and reaches nothing on the unseen ones.
function focusSlide() {
  const current = Reveal.getCurrentSlide();
  for (const slide of Reveal.getSlides()) {
    for (const part of slide.children) part.inert = slide !== current;
  }
  current.tabIndex = -1;
  current.style.outline = "none";
  if (window === top) current.focus({ preventScroll: true }); // not in the speaker's previews
}

async function startDeck() {
  await MathJax.startup.promise;
  convertNotesToMathML();
  await typeset();
  fitSlides();
  openOneAnswerAtATime();
  document.addEventListener("keydown", leaveSlider, { capture: true });
  document.addEventListener("keydown", keepSpace, { capture: true });
  document.addEventListener("click", releaseAfterClick);
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    center: false,
    controls: matchMedia("(pointer: coarse)").matches, // they would cover a full slide
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
  document.querySelector(".slide-number").inert = true; // a link, to the slide itself
  Reveal.on("slidechanged", focusSlide);
  focusSlide();
}

addEventListener("load", startDeck);
