// What a narrow screen needs: drawers that close, figures that enlarge, and wide things
// that a keyboard can scroll.
addEventListener("DOMContentLoaded", () => {
  for (const side of ["primary", "secondary"]) {
    document.querySelector(`.bd-sidebar-${side}`)?.addEventListener("click", (event) => {
      const isOpen = document.getElementById(`pst-${side}-sidebar-checkbox`);
      if (event.target.closest("a")) isOpen.checked = false;
    });
  }

  // A figure grows where it is, so that an explorer's sliders stay beside it.
  for (const figure of document.querySelectorAll("figure.bm-captioned")) {
    const picture = figure.querySelector("img.bm-figure");
    const frame = Object.assign(document.createElement("div"), { className: "bm-frame" });
    picture.replaceWith(frame);
    frame.append(picture);
    const button = Object.assign(document.createElement("button"), {
      className: "bm-enlarge",
      textContent: "Enlarge",
    });
    figure.querySelector("figcaption").before(button);

    function toggle(across) {
      if (!button.offsetWidth) return; // the screen is wide enough already
      button.textContent = frame.classList.toggle("bm-enlarged") ? "Fit the screen" : "Enlarge";
      frame.scrollLeft = across * (frame.scrollWidth - frame.clientWidth);
    }
    button.addEventListener("click", () => toggle(0));
    picture.addEventListener("click", (event) => toggle(event.offsetX / picture.clientWidth));
  }

  const SCROLLERS =
    "div.math, pre, .bm-columns, .bm-frame, .text_html, .pst-scrollable-table-container";
  const tabStops = new ResizeObserver((changes) => {
    const boxes = changes.map(({ target }) => target);
    const overflows = boxes.map((box) => box.scrollWidth > box.clientWidth);
    boxes.forEach((box, i) => (overflows[i] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
  });
  for (const box of document.querySelectorAll(`article :is(${SCROLLERS})`)) tabStops.observe(box);
});
