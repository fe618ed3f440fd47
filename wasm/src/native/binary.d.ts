// tools/package.js puts the compiled core into the bundle, so that there is no file to locate.
declare module "allot.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
