// The site section shows either a site, or something in its place: the welcome, an error, a list of addresses.
import { h, put } from "../core/dom.js";

export const standIn = h("div", { id: "site-intro" });
export const siteBody = h("div", { id: "site-body", hidden: true });

export function showInstead(...children) {
  put(standIn, children);
  [standIn.hidden, siteBody.hidden] = [false, true];
}

export function showBody() {
  put(standIn);
  [standIn.hidden, siteBody.hidden] = [true, false];
}
