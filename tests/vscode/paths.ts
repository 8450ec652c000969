// What tests/vscode/run tells the tests.

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: start the tests with tests/vscode/run.`);
  return value;
}

export const SOURCE = required("GRADUS_SOURCE");
export const VSIX = required("GRADUS_VSIX");
export const SCREENSHOTS = process.env.GRADUS_SCREENSHOTS;
