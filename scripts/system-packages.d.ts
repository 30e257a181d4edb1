type Program = "chromium" | "redis-server" | "openssl";

export function locate(name: Program): string | undefined;
export function programOrSkip(name: Program): string | undefined;
export function isRootOnDebian(): boolean;
