// Shows one scene in X_ITE at 800 by 600, and carries out a list of steps in one sitting.
//
//     NODE_PATH=$X3D_SHOT_DIR/node_modules node photograph.js SCENE STEP...
//
// A step is view:DEF, hover:X,Y, click:X,Y or save:FILE.png. After each, the bound viewpoint's name is printed.
// The page is served from memory, and any request but for the scene and the viewer's own files is refused.
const { execFileSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { dirname, extname, join } = require("node:path");
const { chromium } = require("playwright-core");

const SITE = "http://localhost";
const viewerFolder = dirname(require.resolve("x_ite"));
const [sceneFile, ...steps] = process.argv.slice(2);
const scenePath = "/scene" + extname(sceneFile);

function serve(route) {
  const { origin, pathname } = new URL(route.request().url());
  if (origin !== SITE) return route.abort();
  if (pathname === "/") {
    const canvas = '<x3d-canvas splashScreen="false" notifications="false" style="position:fixed;inset:0;width:100%;height:100%">';
    const body = `<!doctype html><meta charset="utf-8"><script src="/x_ite.min.js"></script>${canvas}</x3d-canvas>`;
    return route.fulfill({ contentType: "text/html", body });
  }
  const path = pathname === scenePath ? sceneFile : join(viewerFolder, pathname);
  return existsSync(path) ? route.fulfill({ path }) : route.abort();
}

// Sensors answer a frame after what they sense, and routes may chain them, so this draws until the camera has long been still.
async function settle() {
  const browser = X3D.getBrowser();
  const viewpoint = () => browser.getActiveLayer().getViewpoint();
  let pose;
  for (let stillFrames = 0; stillFrames < 4; ) {
    await browser.nextFrame();
    const before = pose;
    pose = String(viewpoint().getCameraSpaceMatrix());
    stillFrames = pose === before ? stillFrames + 1 : 0;
  }
  return viewpoint().getName();
}

async function perform(page, step) {
  const [, action, argument] = step.match(/^(\w+):(.*)$/);
  const place = argument.split(",").map(Number);
  if (action === "view") await page.evaluate((name) => X3D.getBrowser().changeViewpoint(name), argument);
  else if (action === "hover") await page.mouse.move(...place, { steps: 2 });
  else if (action === "click") await page.mouse.click(...place, { delay: 300 });
  else if (action === "save") await page.screenshot({ path: argument, timeout: 0 });
  else throw new Error(`unknown step ${step}`);
  console.log(await page.evaluate(settle));
}

async function main() {
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
    page.on("pageerror", (error) => console.error(error.message));
    page.on("console", (message) => ["warning", "error"].includes(message.type()) && console.error(message.text()));
    await page.route("**/*", serve);
    await page.goto(SITE, { timeout: 120_000 });
    await page.evaluate(async (url) => {
      await X3D();
      await X3D.getBrowser().loadURL(new X3D.MFString(url));
    }, scenePath);
    await page.waitForLoadState("networkidle");
    await page.evaluate(settle);
    for (const step of steps) await perform(page, step);
  } finally {
    await browser.close();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
