// What tests/vscode/run tells the tests.

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: start the tests with tests/vscode/run.`);
  return value;
}

export const SOURCE = required("GRADUS_SOURCE");
export const VSIX = required("GRADUS_VSIX");
/** A pattern for the parts of the workbench test to run. */
export const PARTS = new RegExp(process.env.GRADUS_PARTS ?? "");
export const SCREENSHOTS = process.env.GRADUS_SCREENSHOTS;
