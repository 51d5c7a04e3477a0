/**
 * What stands for JavaScript's arrays in the compiled loops, in AssemblyScript. Each is just the address of its first
 * value, so an index out of range is not caught.
 */

@unmanaged
export class Float64ArrayAt {
  @operator("[]") get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * index);
  }

  @operator("[]=") set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * index, value);
  }
}

@unmanaged
export class Int32ArrayAt {
  @operator("[]") get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * index);
  }

  @operator("[]=") set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + 4 * index, value);
  }
}

@unmanaged
export class Uint8ArrayAt {
  @operator("[]") get(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + index);
  }

  @operator("[]=") set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + index, value);
  }
}

@unmanaged
export class DataViewAt {
  getInt8(at: i32): i32 {
    return load<i8>(changetype<usize>(this) + at);
  }

  getInt16(at: i32, littleEndian: bool): i32 {
    const stored = load<i16>(changetype<usize>(this) + at);
    return littleEndian ? stored : bswap<i16>(stored);
  }

  getInt32(at: i32, littleEndian: bool): i32 {
    const stored = load<i32>(changetype<usize>(this) + at);
    return littleEndian ? stored : bswap<i32>(stored);
  }

  getFloat64(at: i32, littleEndian: bool): f64 {
    const stored = load<u64>(changetype<usize>(this) + at);
    return reinterpret<f64>(littleEndian ? stored : bswap<u64>(stored));
  }
}
