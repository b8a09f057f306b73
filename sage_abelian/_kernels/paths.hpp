// The hot loops, once for each instruction set, and the choice among them at run time.
//
// A path defines `Lanes`, a vector of `lanes` 64-bit words; `popcount` of each lane; and
// `at_most`, a bit for each lane that does not exceed a limit. It also defines `combine`, which
// decoding/linear_maps.hpp describes.
#pragma once
#include <string>

#include "decoding/decode.hpp"
#include "decoding/linear_maps.hpp"
#include "decoding/nearest.hpp"
#include "decoding/unmoved.hpp"
#include "descent/tower.hpp"
#include "distance/join.hpp"
#include "search/draw.hpp"
#include "search/sift.hpp"

#if defined(__x86_64__) && !defined(PORTABLE_ONLY)  // that flag makes a quick build
#define X86_PATHS
#include <immintrin.h>
#elif defined(__aarch64__) && !defined(PORTABLE_ONLY)
#define NEON_PATH
#include <arm_neon.h>
#endif

#define PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define BEGIN_TARGET(set) \
    PRAGMA(clang attribute push(__attribute__((target(set))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(set) PRAGMA(GCC push_options) PRAGMA(GCC target(set))
#define END_TARGET PRAGMA(GCC pop_options)
#endif

namespace abelian {

namespace portable {
constexpr u32 lanes = 1;
using Lanes = u64;
ALWAYS_INLINE Lanes popcount(Lanes v) {
    return __builtin_popcountll(v);
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    return long(v) <= limit;
}
constexpr Combine combine = nullptr;
#include "loops.inc"
}  // namespace portable

#ifdef NEON_PATH  // every 64-bit ARM processor has it
namespace neon {
constexpr u32 lanes = 2;
typedef u64 Lanes __attribute__((vector_size(16)));
ALWAYS_INLINE Lanes popcount(Lanes v) {
    const uint8x16_t of_bytes = vcntq_u8(uint8x16_t(v));
    return Lanes(vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(of_bytes))));
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    const Lanes signs = (v - u64(limit + 1)) >> 63;
    return u32(signs[0] | signs[1] << 1);
}
constexpr Combine combine = nullptr;
#include "loops.inc"
}  // namespace neon
#endif

#ifdef X86_PATHS
BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
namespace avx2 {
constexpr u32 lanes = 4;
typedef u64 Lanes __attribute__((vector_size(32)));
ALWAYS_INLINE Lanes popcount(Lanes v) {
    // Each byte's count is (4 + count of its low half) - (4 - count of its high half).
    const __m256i above =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(4, 5, 5, 6, 5, 6, 6, 7, 5, 6, 6, 7, 6, 7, 7, 8));
    const __m256i below =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(4, 3, 3, 2, 3, 2, 2, 1, 3, 2, 2, 1, 2, 1, 1, 0));
    const u64 halves = 0x0f0f0f0f0f0f0f0f;
    return Lanes(_mm256_sad_epu8(_mm256_shuffle_epi8(above, __m256i(v & halves)),
                                 _mm256_shuffle_epi8(below, __m256i(v >> 4 & halves))));
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    return _mm256_movemask_pd(__m256d(v - u64(limit + 1)));  // the sign bits
}
#include "decoding/combine.inc"
#include "loops.inc"
}  // namespace avx2
END_TARGET

BEGIN_TARGET("avx512f,avx512vl,avx512bw,avx2,bmi,bmi2,popcnt")
namespace avx512bw {
constexpr u32 lanes = 8;
typedef u64 Lanes __attribute__((vector_size(64)));
ALWAYS_INLINE Lanes popcount(Lanes v) {  // as in avx2
    const __m512i above = _mm512_set4_epi32(0x08070706, 0x07060605, 0x07060605, 0x06050504);
    const __m512i below = _mm512_set4_epi32(0x00010102, 0x01020203, 0x01020203, 0x02030304);
    const u64 halves = 0x0f0f0f0f0f0f0f0f;
    return Lanes(_mm512_sad_epu8(_mm512_shuffle_epi8(above, __m512i(v & halves)),
                                 _mm512_shuffle_epi8(below, __m512i(v >> 4 & halves))));
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    return _mm512_cmple_epi64_mask(__m512i(v), _mm512_set1_epi64(limit));
}
using avx2::combine;
#include "loops.inc"
}  // namespace avx512bw
END_TARGET

// With EMULATE_AVX512 the same eight-lane loops are built from ordinary instructions, so that
// they can be tested on a processor that lacks the real ones.
#ifndef EMULATE_AVX512
BEGIN_TARGET("avx512f,avx512vl,avx512bw,avx512vpopcntdq,avx2,bmi,bmi2,popcnt")
#endif
namespace avx512 {
constexpr u32 lanes = 8;
typedef u64 Lanes __attribute__((vector_size(64)));
#ifdef EMULATE_AVX512
ALWAYS_INLINE Lanes popcount(Lanes v) {
    for (u32 i = 0; i < lanes; i++)
        v[i] = __builtin_popcountll(v[i]);
    return v;
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    u32 mask = 0;
    for (u32 i = 0; i < lanes; i++)
        mask |= u32(long(v[i]) <= limit) << i;
    return mask;
}
#else
ALWAYS_INLINE Lanes popcount(Lanes v) {
    return Lanes(_mm512_popcnt_epi64(__m512i(v)));
}
ALWAYS_INLINE u32 at_most(Lanes v, long limit) {
    return _mm512_cmple_epi64_mask(__m512i(v), _mm512_set1_epi64(limit));
}
#endif
using avx2::combine;
#include "loops.inc"
}  // namespace avx512
#ifndef EMULATE_AVX512
END_TARGET
#endif
#endif

struct Path {
    std::string name;
    decltype(&portable::reduce) reduce;
    decltype(&portable::hunt) hunt;
    decltype(&portable::screen) screen;
    decltype(&portable::join) join;
    decltype(&portable::histogram) histogram;
    decltype(&portable::unmoved) unmoved;
    decltype(&portable::decode) decode;
    decltype(&portable::coset_forms) coset_forms;
    decltype(&portable::seek_nearest) seek_nearest;
    decltype(&portable::sift) sift;
    decltype(&portable::draw) draw;
    decltype(&portable::descend) descend;
    Combine combine;
};

#define PATH(set)                                                                                 \
    Path {                                                                                        \
#set, set::reduce, set::hunt, set::screen, set::join, set::histogram, set::unmoved,       \
            set::decode, set::coset_forms, set::seek_nearest, set::sift, set::draw, set::descend, \
            set::combine                                                                          \
    }

// The paths that this processor can run, the fastest last.
inline vector<Path> available_paths() {
    vector<Path> paths{PATH(portable)};
#ifdef NEON_PATH
    paths.push_back(PATH(neon));
#endif
#ifdef X86_PATHS
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return paths;
    paths.push_back(PATH(avx2));
    const bool bytes = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
    if (bytes) paths.push_back(PATH(avx512bw));
#ifndef EMULATE_AVX512
    if (!bytes || !__builtin_cpu_supports("avx512vpopcntdq")) return paths;
#endif
    paths.push_back(PATH(avx512));
#endif
    return paths;
}

}  // namespace abelian
