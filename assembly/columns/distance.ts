// Vector kernels. `count` is a multiple of 16; four accumulators hide the latency of the additions.

function sumOfLanes(a: v128, b: v128, c: v128, d: v128): f64 {
  const sum = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
  const low = <f64>f32x4.extract_lane(sum, 0) + <f64>f32x4.extract_lane(sum, 1);
  return low + <f64>f32x4.extract_lane(sum, 2) + <f64>f32x4.extract_lane(sum, 3);
}

export function dotProduct(left: usize, right: usize, count: u32): f64 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = left + (count << 2); left < end; left += 64, right += 64) {
    a = f32x4.add(a, f32x4.mul(v128.load(left), v128.load(right)));
    b = f32x4.add(b, f32x4.mul(v128.load(left, 16), v128.load(right, 16)));
    c = f32x4.add(c, f32x4.mul(v128.load(left, 32), v128.load(right, 32)));
    d = f32x4.add(d, f32x4.mul(v128.load(left, 48), v128.load(right, 48)));
  }
  return sumOfLanes(a, b, c, d);
}

function square(lanes: v128): v128 {
  return f32x4.mul(lanes, lanes);
}

export function squaredDistance(left: usize, right: usize, count: u32): f64 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = left + (count << 2); left < end; left += 64, right += 64) {
    a = f32x4.add(a, square(f32x4.sub(v128.load(left), v128.load(right))));
    b = f32x4.add(b, square(f32x4.sub(v128.load(left, 16), v128.load(right, 16))));
    c = f32x4.add(c, square(f32x4.sub(v128.load(left, 32), v128.load(right, 32))));
    d = f32x4.add(d, square(f32x4.sub(v128.load(left, 48), v128.load(right, 48))));
  }
  return sumOfLanes(a, b, c, d);
}

/** The dot product of floats and unsigned bytes. */
export function dotProductWithBytes(floats: usize, bytes: usize, count: u32): f64 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = bytes + count; bytes < end; floats += 64, bytes += 16) {
    const low = v128.load8x8_u(bytes);
    const high = v128.load8x8_u(bytes, 8);
    a = f32x4.add(a, f32x4.mul(v128.load(floats), f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(low))));
    b = f32x4.add(b, f32x4.mul(v128.load(floats, 16), f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(low))));
    c = f32x4.add(c, f32x4.mul(v128.load(floats, 32), f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(high))));
    d = f32x4.add(d, f32x4.mul(v128.load(floats, 48), f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(high))));
  }
  return sumOfLanes(a, b, c, d);
}
