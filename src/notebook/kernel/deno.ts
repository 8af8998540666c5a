// The parts of Deno that this entry uses. The package does not depend on Deno's own types.

/** One output, in each of the media types that it has. */
export type Bundle = Record<string, unknown>;

/** The hook that Deno calls to draw an object. */
export const DRAW: unique symbol = Symbol.for("Jupyter.display");

export interface HttpServer {
  readonly addr: { readonly port: number };
  shutdown(): Promise<void>;
}

/** Undocumented. The kernel calls `broadcastResult` at the end of each cell that did not throw. */
export interface KernelInternals {
  broadcastResult(executionCount: number, result: unknown): Promise<void>;
}

export interface Kernel {
  readonly jupyter: {
    broadcast(type: string, content: object): Promise<void>;
    format(value: unknown): Promise<unknown>;
  };
  readonly noColor: boolean;
  readonly internal?: symbol;
  readonly [internal: symbol]: { readonly jupyter?: Partial<KernelInternals> } | undefined;
  inspect(value: unknown, options: { colors: boolean }): string;
  serve(
    options: { hostname: string; port: number; onListen(): void },
    handler: (request: Request) => Promise<Response>,
  ): HttpServer;
}

/** The global `Deno`, if this is a notebook. */
export function findKernel(): Kernel | undefined {
  const deno = (globalThis as { Deno?: Kernel }).Deno;
  try {
    return deno?.jupyter && deno;
  } catch {
    // In a Deno script the property exists, and reading it throws.
    return undefined;
  }
}
