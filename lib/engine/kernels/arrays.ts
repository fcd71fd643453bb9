// Typed addresses in shared memory. They have no length and cost nothing at run time.

@unmanaged
export class Run<T> {
  @inline
  @operator("[]")
  get(i: i32): T {
    return load<T>(this.address(i));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    store<T>(this.address(i), value);
  }

  /** The run that starts at element i. */
  @inline
  from(i: i32): Run<T> {
    return changetype<Run<T>>(this.address(i));
  }

  /** The SIMD vector that starts at element i. */
  @inline
  vector(i: i32): v128 {
    return v128.load(this.address(i));
  }

  @inline
  setVector(i: i32, value: v128): void {
    v128.store(this.address(i), value);
  }

  /** Element i in every lane. */
  @inline
  splat(i: i32): v128 {
    return sizeof<T>() == 8
      ? v128.load64_splat(this.address(i))
      : v128.load32_splat(this.address(i));
  }

  /** The same memory, read as another type. */
  @inline
  cast<U>(): Run<U> {
    return changetype<Run<U>>(this);
  }

  /** Zeroes `count` elements, which fill whole SIMD vectors. */
  @inline
  clear(count: i32): void {
    const lanes = 16 / <i32> sizeof<T>();
    for (let i = 0; i < count; i += lanes) this.setVector(i, i32x4.splat(0));
  }

  /** Copies in `count` elements, which fill whole SIMD vectors. */
  @inline
  copy(source: Run<T>, count: i32): void {
    const lanes = 16 / <i32> sizeof<T>();
    for (let i = 0; i < count; i += lanes) this.setVector(i, source.vector(i));
  }

  @inline
  address(i: i32): usize {
    return changetype<usize>(this) + (<usize> i << alignof<T>());
  }
}

export type F64s = Run<f64>;
export type F32s = Run<f32>;
export type I32s = Run<i32>;
export type Vectors = Run<v128>;

/** V8 hoists nothing out of a loop, so strides are turned into bytes before it. @inline */
export function after<T>(run: Run<T>, bytes: i32): Run<T> {
  return changetype<Run<T>>(changetype<usize>(run) + <usize> bytes);
}

/** Whether an optional record is there. @inline */
export function exists<T>(record: T): bool {
  return changetype<usize>(record) != 0;
}
