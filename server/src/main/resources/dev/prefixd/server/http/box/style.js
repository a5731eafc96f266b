// A constructed sheet, unlike a <style> element, needs no exception in a page's security policy.

export const STYLE = new CSSStyleSheet();
STYLE.replaceSync(`
  :host {
    --prefixd-own-accent: var(--prefixd-accent, #3b6cf0);
    --prefixd-own-border: var(--prefixd-border, color-mix(in srgb, currentColor 28%, transparent));
    --prefixd-own-muted: var(--prefixd-muted, color-mix(in srgb, currentColor 68%, transparent));
    --prefixd-own-radius: var(--prefixd-radius, 8px);
    display: block;
    position: relative;
    color: var(--prefixd-color, CanvasText);
    font: var(--prefixd-font, inherit);
  }
  :host([hidden]), [hidden] { display: none !important; }
  input, #popup {
    box-sizing: border-box;
    width: 100%;
    border: 1px solid var(--prefixd-own-border);
    border-radius: var(--prefixd-own-radius);
    background: var(--prefixd-background, Canvas);
    color: inherit;
  }
  input { padding: .6em .8em; font: inherit; }
  input:focus { outline: 2px solid var(--prefixd-own-accent); outline-offset: -1px; }
  input:disabled { opacity: .55; }

  #popup { margin: 4px 0 0; padding: 4px; }
  #popup[popover] {
    position: fixed;
    z-index: 1000;
    inset: var(--prefixd-own-bottom) auto auto var(--prefixd-own-left);
    width: var(--prefixd-own-width);
    max-height: min(var(--prefixd-max-height, 60vh), var(--prefixd-own-room));
    overflow-y: auto;
    overscroll-behavior: contain;
    box-shadow: var(--prefixd-shadow, 0 8px 24px rgb(0 0 0 / .16));
  }
  #popup[popover].above { top: auto; bottom: calc(100% - var(--prefixd-own-top)); margin: 0 0 4px; }
  #popup[popover].unseen { visibility: hidden; }

  [role=option], [part=title], [part=divider], #footer {
    padding: .45em calc(.8em - 4px);
    overflow-wrap: anywhere;
  }
  [role=option] {
    display: flex;
    gap: .25em .75em;
    align-items: baseline;
    border-radius: calc(var(--prefixd-own-radius) - 3px);
    cursor: pointer;
  }
  [role=option]:has([part=picture]) { align-items: center; }
  [role=option]:hover, [aria-selected=true] {
    background: var(--prefixd-active, color-mix(in srgb, var(--prefixd-own-accent) 14%, transparent));
  }
  [aria-selected=true] { outline: 1px solid var(--prefixd-own-accent); outline-offset: -1px; }
  [aria-busy=true] { opacity: .4; pointer-events: none; }
  mark { background: none; color: var(--prefixd-highlight, inherit); font-weight: 700; }

  [part=text] { flex: auto; min-width: 0; }
  [part=alias], [part=description], [part=fields], [part=title], [part=divider], #footer {
    color: var(--prefixd-own-muted);
  }
  [part=alias], [part=description], [part=fields] { font-size: .875em; }
  [part=alias] { margin-inline: .6em; }
  [part=fields] { display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 2; }
  [part=picture] {
    flex: none;
    width: 2.5em;
    height: 2.5em;
    overflow: hidden;
    border-radius: calc(var(--prefixd-own-radius) / 2);
    background: color-mix(in srgb, currentColor 8%, transparent);
  }
  [part=image] { display: block; width: 100%; height: 100%; object-fit: cover; }

  [part=title], [part=divider] { padding-inline: calc(1em - 4px); font-size: .8em; }
  [part=title] { font-weight: 700; }
  [part=section] + [part=section] { margin-top: 4px; padding-top: 4px; border-top: 1px solid var(--prefixd-own-border); }
  [part=divider] { display: flex; gap: .75em; align-items: center; }
  [part=divider]::after { content: ''; flex: auto; border-top: 1px solid var(--prefixd-own-border); }

  #footer {
    position: sticky;
    bottom: -4px;
    display: flex;
    gap: 1em;
    justify-content: space-between;
    background: inherit;
  }
  [part=retry] {
    flex: none;
    padding: 0;
    border: 0;
    background: none;
    color: var(--prefixd-own-accent);
    font: inherit;
    text-decoration: underline;
    cursor: pointer;
  }
  #status { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
`);
