// Opens a fold when a link leads into it, and every fold while the page is printed.
addEventListener("DOMContentLoaded", () => {
  const WHOLE_SECTION = ":scope > details.deeper:only-child";

  function reveal(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    const fold = target?.closest("details.deeper") ?? target?.querySelector(WHOLE_SECTION);
    if (!fold || fold.open) return;
    fold.open = true;
    target.scrollIntoView();
  }
  reveal(location.hash);
  addEventListener("hashchange", () => reveal(location.hash));
  // Following a link to where the address already points changes no hash.
  addEventListener("click", (event) => {
    if (event.target.closest("a")?.href === location.href) reveal(location.hash);
  });

  addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll("details.deeper:not([open])");
    const show = (open) => closed.forEach((fold) => (fold.open = open));
    show(true);
    addEventListener("afterprint", () => show(false), { once: true });
  });
});
