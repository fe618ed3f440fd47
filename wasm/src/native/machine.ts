// The running WebAssembly module, and its memory.
import bytes from "allot.wasm";
import { AllotError } from "../errors.js";

export type Address = number;
export type Argument = number | bigint;

let compiled: WebAssembly.Module | undefined;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Machine {
  /** Good until the memory grows, which any call may cause. So do not keep it. */
  view: DataView;
  /** After a trap the C heap cannot be trusted, and nothing more is called. */
  crashed = false;
  private readonly exports: WebAssembly.Exports;
  private readonly borrowed: Address[] = [];

  /** `host` has the callbacks that glue.c imports. */
  constructor(host: Record<string, (...args: never[]) => unknown>) {
    compiled ??= new WebAssembly.Module(bytes);
    const look = () => new DataView((this.exports.memory as WebAssembly.Memory).buffer);
    const imports: WebAssembly.Imports = { host };
    // Some versions of the C library also refer to system calls, which the core never makes.
    for (const { module, name } of WebAssembly.Module.imports(compiled))
      (imports[module] ??= {})[name] ??= () => {
        if (name !== "emscripten_notify_memory_growth") throw new Error(`${name} was called`);
        this.view = look();
      };
    this.exports = new WebAssembly.Instance(compiled, imports).exports;
    this.view = look();
    this.call("_initialize");
  }

  call(name: string, ...args: Argument[]): Argument {
    try {
      return (this.exports[name] as (...args: Argument[]) => Argument)(...args);
    } catch (error) {
      this.crashed = true;
      throw new AllotError("failed", `allot crashed; please report it (${String(error)})`);
    }
  }

  /** Zeroed memory, which lasts until the `borrowing()` that it is taken in ends. */
  borrow(size: number): Address {
    const address = size < 2 ** 31 ? Number(this.call("malloc", size || 1)) : 0;
    if (!address) throw new AllotError("no_memory", "there is not enough memory");
    this.borrowed.push(address);
    new Uint8Array(this.view.buffer, address, size).fill(0);
    return address;
  }

  borrowing<T>(work: () => T): T {
    const mark = this.borrowed.length;
    try {
      return work();
    } finally {
      for (const address of this.borrowed.splice(mark))
        if (!this.crashed) this.call("free", address);
    }
  }

  readText(address: Address) {
    const rest = new Uint8Array(this.view.buffer, address);
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  borrowText(text: string): Address {
    if (text.includes("\0")) throw new AllotError("bad_argument", "text cannot hold a NUL");
    const encoded = encoder.encode(text);
    const address = this.borrow(encoded.length + 1);
    new Uint8Array(this.view.buffer).set(encoded, address);
    return address;
  }
}
