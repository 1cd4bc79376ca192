;; The inner loops of the fast decoder. Every vector holds one LLR or one bit of four frames.
;;
;; An LLR is a 32-bit float, in fixed point too: whole numbers are exact, and a float is a sign and a magnitude, with a
;; zero of each sign. A bit is held in the place of a float's sign. Addresses and sizes are in bytes. The LLRs of a
;; node of `size` lie from `size` to 2 `size`, so its children's lie just below them.
(module
  (import "host" "memory" (memory 1))

  ;; The LLRs of the left child, which has `size`.
  (func (export "f") (param $size i32)
    (local $at i32) (local $a v128) (local $b v128)
    (local.set $at (i32.shl (local.get $size) (i32.const 1)))
    (loop $each
      (local.set $at (i32.sub (local.get $at) (i32.const 16)))
      (local.set $a (v128.load (i32.add (local.get $at) (local.get $size))))
      (local.set $b (v128.load (i32.add (local.get $at) (i32.shl (local.get $size) (i32.const 1)))))
      (v128.store (local.get $at)
        (v128.or
          (f32x4.pmin (f32x4.abs (local.get $a)) (f32x4.abs (local.get $b)))
          (i32x4.shl (i32x4.shr_u (v128.xor (local.get $a) (local.get $b)) (i32.const 31)) (i32.const 31))))
      (br_if $each (i32.gt_u (local.get $at) (local.get $size)))))

  ;; The LLRs of the right child, which has `size`, given the left child's `bits`. A zero takes the sign of b.
  (func (export "g") (param $size i32) (param $bits i32)
    (local $at i32) (local $b v128) (local $sum v128)
    (local.set $at (i32.shl (local.get $size) (i32.const 1)))
    (local.set $bits (i32.sub (local.get $bits) (local.get $size)))
    (loop $each
      (local.set $at (i32.sub (local.get $at) (i32.const 16)))
      (local.set $b (v128.load (i32.add (local.get $at) (i32.shl (local.get $size) (i32.const 1)))))
      (local.set $sum
        (f32x4.add (local.get $b)
          (v128.xor
            (v128.load (i32.add (local.get $at) (local.get $size)))
            (v128.load (i32.add (local.get $at) (local.get $bits))))))
      (v128.store (local.get $at)
        (v128.or (local.get $sum)
          (v128.and (local.get $b)
            (i32x4.shl (f32x4.eq (local.get $sum) (v128.const i32x4 0 0 0 0)) (i32.const 31)))))
      (br_if $each (i32.gt_u (local.get $at) (local.get $size)))))

  ;; Multiplies each magnitude by `scale`, rounds half up and saturates at `max`.
  (func (export "round") (param $size i32) (param $scale f32) (param $max f32)
    (local $at i32) (local $llr v128) (local $scales v128) (local $maxima v128) (local $half v128)
    (local.set $scales (f32x4.splat (local.get $scale)))
    (local.set $maxima (f32x4.splat (local.get $max)))
    (local.set $half (f32x4.splat (f32.const 0.5)))
    (local.set $at (i32.shl (local.get $size) (i32.const 1)))
    (loop $each
      (local.set $at (i32.sub (local.get $at) (i32.const 16)))
      (local.set $llr (v128.load (local.get $at)))
      (v128.store (local.get $at)
        (v128.or
          (v128.xor (local.get $llr) (f32x4.abs (local.get $llr)))
          (f32x4.pmin (local.get $maxima)
            (f32x4.floor (f32x4.add (local.get $half) (f32x4.mul (f32x4.abs (local.get $llr)) (local.get $scales)))))))
      (br_if $each (i32.gt_u (local.get $at) (local.get $size)))))

  ;; Replaces each magnitude by how many of three thresholds it reaches. A true comparison is -1.
  (func (export "thresholds") (param $size i32) (param $first f32) (param $second f32) (param $third f32)
    (local $at i32) (local $llr v128) (local $magnitude v128)
    (local.set $at (i32.shl (local.get $size) (i32.const 1)))
    (loop $each
      (local.set $at (i32.sub (local.get $at) (i32.const 16)))
      (local.set $llr (v128.load (local.get $at)))
      (local.set $magnitude (f32x4.abs (local.get $llr)))
      (v128.store (local.get $at)
        (v128.or
          (v128.xor (local.get $llr) (local.get $magnitude))
          (f32x4.convert_i32x4_s
            (i32x4.neg
              (i32x4.add (f32x4.ge (local.get $magnitude) (f32x4.splat (local.get $first)))
                (i32x4.add
                  (f32x4.ge (local.get $magnitude) (f32x4.splat (local.get $second)))
                  (f32x4.ge (local.get $magnitude) (f32x4.splat (local.get $third)))))))))
      (br_if $each (i32.gt_u (local.get $at) (local.get $size)))))

  (func $fill (param $size i32) (param $bits i32) (param $value v128)
    (loop $each
      (local.set $size (i32.sub (local.get $size) (i32.const 16)))
      (v128.store (i32.add (local.get $bits) (local.get $size)) (local.get $value))
      (br_if $each (local.get $size))))

  (func (export "r0") (param $size i32) (param $bits i32)
    (call $fill (local.get $size) (local.get $bits) (v128.const i32x4 0 0 0 0)))

  (func (export "r1") (param $size i32) (param $bits i32)
    (local $at i32) (local $llr v128)
    (loop $each
      (local.set $llr (v128.load (i32.add (local.get $size) (local.get $at))))
      (v128.store (i32.add (local.get $bits) (local.get $at)) (v128.xor (local.get $llr) (f32x4.abs (local.get $llr))))
      (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size)))))

  ;; Finds the parity and the least magnitude, then spends an odd parity on the first LLR that has that magnitude.
  (func (export "spc") (param $size i32) (param $bits i32)
    (local $at i32) (local $llr v128) (local $parity v128) (local $least v128) (local $flip v128)
    (local.set $least (f32x4.splat (f32.const inf)))
    (loop $scan
      (local.set $llr (v128.load (i32.add (local.get $size) (local.get $at))))
      (local.set $parity (v128.xor (local.get $parity) (v128.xor (local.get $llr) (f32x4.abs (local.get $llr)))))
      (local.set $least (f32x4.pmin (local.get $least) (f32x4.abs (local.get $llr))))
      (br_if $scan (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size))))
    (local.set $at (i32.const 0))
    (loop $decide
      (local.set $llr (v128.load (i32.add (local.get $size) (local.get $at))))
      (local.set $flip (v128.and (local.get $parity) (f32x4.eq (f32x4.abs (local.get $llr)) (local.get $least))))
      (local.set $parity (v128.xor (local.get $parity) (local.get $flip)))
      (v128.store (i32.add (local.get $bits) (local.get $at))
        (v128.xor (local.get $flip) (v128.xor (local.get $llr) (f32x4.abs (local.get $llr)))))
      (br_if $decide (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size)))))

  (func (export "rep") (param $size i32) (param $bits i32)
    (local $at i32) (local $sum v128)
    (loop $each
      (local.set $sum (f32x4.add (local.get $sum) (v128.load (i32.add (local.get $size) (local.get $at)))))
      (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size))))
    (call $fill (local.get $size) (local.get $bits)
      (i32x4.shl (f32x4.lt (local.get $sum) (v128.const i32x4 0 0 0 0)) (i32.const 31))))

  ;; Adds the `size` bits after those at `bits` to them, modulo 2.
  (func (export "combine") (param $size i32) (param $bits i32)
    (local $end i32)
    (local.set $end (i32.add (local.get $bits) (local.get $size)))
    (loop $each
      (v128.store (local.get $bits)
        (v128.xor (v128.load (local.get $bits)) (v128.load (i32.add (local.get $bits) (local.get $size)))))
      (br_if $each (i32.lt_u (local.tee $bits (i32.add (local.get $bits) (i32.const 16))) (local.get $end)))))

  ;; Turns unit noise at the root into received samples. `sent` holds 32 codewords in each lane; `shift` picks one.
  (func (export "transmit") (param $size i32) (param $sent i32) (param $shift i32) (param $sigma f32)
    (local $at i32) (local $bit v128)
    (loop $each
      (local.set $bit (i32x4.shr_u (v128.load (i32.add (local.get $sent) (local.get $at))) (local.get $shift)))
      (v128.store (i32.add (local.get $size) (local.get $at))
        (f32x4.add
          (v128.or (f32x4.splat (f32.const 1)) (i32x4.shl (local.get $bit) (i32.const 31)))
          (f32x4.mul (f32x4.splat (local.get $sigma)) (v128.load (i32.add (local.get $size) (local.get $at))))))
      (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size)))))

  ;; Counts where `bits` differ from the codeword sent, among the places at which `mask` is 1. The counts go to address 0.
  (func (export "count") (param $size i32) (param $sent i32) (param $shift i32) (param $bits i32) (param $mask i32)
    (local $at i32) (local $count v128)
    (loop $each
      (local.set $count
        (i32x4.add (local.get $count)
          (v128.and (v128.load (i32.add (local.get $mask) (local.get $at)))
            (v128.xor
              (i32x4.shr_u (v128.load (i32.add (local.get $sent) (local.get $at))) (local.get $shift))
              (i32x4.shr_u (v128.load (i32.add (local.get $bits) (local.get $at))) (i32.const 31))))))
      (br_if $each (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $size))))
    (v128.store (i32.const 0) (local.get $count))))
