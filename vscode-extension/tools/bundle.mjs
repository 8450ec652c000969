// Writes the extension's code, its manifest and the notices of the packages it bundles to a folder.
import { build } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";

const stage = argv[2];
const common = { bundle: true, minify: true, metafile: true, outdir: join(stage, "dist") };
const builds = await Promise.all([
  build({
    ...common,
    entryPoints: { extension: "src/extension.ts", layoutWorker: "src/diagram/layoutWorker.ts" },
    platform: "node",
    target: "node20",
    external: ["vscode"],
  }),
  build({ ...common, entryPoints: { webview: "webview/main.ts" }, target: "es2022" }),
  build({ ...common, entryPoints: { webview: "webview/style.css" } }),
]);

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  const heading = `${name} ${version} (${license}), unmodified. Source: the npm package ${name}.`;
  return `${heading}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
}

const packages = builds
  .flatMap((result) => Object.keys(result.metafile.inputs))
  .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
const notices = [...new Set(packages)].sort().map(noticeOf);
writeFileSync(
  join(stage, "ThirdPartyNotices.txt"),
  notices.map((text) => `${text}\n${"-".repeat(80)}\n\n`).join(""),
);

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
delete manifest.dependencies;
delete manifest.devDependencies;
manifest.files = ["bin", "dist", "language", "media", "LICENSE", "ThirdPartyNotices.txt"];
writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
