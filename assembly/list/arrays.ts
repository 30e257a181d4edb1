// Typed views of a region, which compile to plain loads and stores.

@unmanaged
export class Region<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (<usize>index << alignof<T>()));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (<usize>index << alignof<T>()), value);
  }
}

export type Doubles = Region<f64>;
export type Ints = Region<i32>;
export type Bytes = Region<i8>;

export const BLOCK_BITS = 4;

/** A vector over the rows. A byte below its address marks each block that may hold a nonzero, so the rest is never read. */
@unmanaged
export class Vector {
  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (<usize>index << 3));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (<usize>index << 3), value);
    store<u8>(changetype<usize>(this) + <usize>(~index >> BLOCK_BITS), 1);
  }

  @inline
  marked(block: i32): bool {
    return load<bool>(changetype<usize>(this) + <usize>~block);
  }

  /** Writes 16 marks at a time, so it needs room for 15 more than there are blocks. */
  @inline
  markAll(length: i32): void {
    for (let block = 0; block << BLOCK_BITS < length; block += 16) v128.store(changetype<usize>(this) + <usize>~(block + 15), i8x16.splat(1));
  }

  @inline
  unmark(block: i32): void {
    store<u8>(changetype<usize>(this) + <usize>~block, 0);
  }
}
