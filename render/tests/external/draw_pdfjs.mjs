// Usage: node draw_pdfjs.mjs PDF DPI PNG. Draws the first page with pdf.js, which is Firefox's renderer, and prints
// its annotations as pdf.js understands them. PDFJS_DIR is the folder in which .ci/install put the packages.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const [pdf, dpi, png] = process.argv.slice(2);
if (!process.env.PDFJS_DIR) {
  throw new Error("PDFJS_DIR is not set: run .ci/install, then source .ci/env");
}
const packages = `${process.env.PDFJS_DIR}/node_modules`;
const { createCanvas } = createRequire(`${packages}/`)("@napi-rs/canvas");
const { getDocument } = await import(pathToFileURL(`${packages}/pdfjs-dist/legacy/build/pdf.mjs`));

// pdf.js prints its warnings, which must not mix with the listing.
console.log = console.warn = console.error;

const document = await getDocument({
  data: new Uint8Array(readFileSync(pdf)),
  standardFontDataUrl: `${packages}/pdfjs-dist/standard_fonts/`,
}).promise;
const page = await document.getPage(1);
const viewport = page.getViewport({ scale: Number(dpi) / 72 });
const canvas = createCanvas(Math.round(viewport.width), Math.round(viewport.height));
await page.render({ canvas, viewport }).promise;
writeFileSync(png, canvas.toBuffer("image/png"));
process.stdout.write(JSON.stringify(await page.getAnnotations()));
