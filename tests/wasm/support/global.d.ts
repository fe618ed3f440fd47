// What dist/allot.global.js gives a page. It is declared here so that tsc can check the example.
declare const allot: typeof import("allot");
