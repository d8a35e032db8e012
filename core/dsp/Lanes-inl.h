// Helpers for kernels, compiled once for each instruction set; hence Highway's toggled guard.
#if defined(SONOMORPH_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SONOMORPH_LANES_INL
#undef SONOMORPH_LANES_INL
#else
#define SONOMORPH_LANES_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <array>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;

/// A full vector's place in arrays of the same length.
struct Full {
    std::size_t at;

    HWY_INLINE Vector load(const float* values, float /*padding*/ = 0) const {
        return hn::LoadU(tag, values + at);
    }
    HWY_INLINE void store(Vector vector, float* values) const {
        hn::StoreU(vector, tag, values + at);
    }
};

/// The place of the last few values, which load with `padding` in the lanes past the end.
struct Partial {
    std::size_t at;
    std::size_t count;

    HWY_INLINE Vector load(const float* values, float padding = 0) const {
#if HWY_MEM_OPS_MIGHT_FAULT
        std::array<float, hn::MaxLanes(tag)> lanes{};
        std::memcpy(lanes.data(), values + at, count * sizeof(float));
        const Vector loaded = hn::LoadU(tag, lanes.data());
#else
        const Vector loaded = hn::MaskedLoad(hn::FirstN(tag, count), tag, values + at);
#endif
        return hn::IfThenElse(hn::FirstN(tag, count), loaded, hn::Set(tag, padding));
    }
    HWY_INLINE void store(Vector vector, float* values) const {
#if HWY_MEM_OPS_MIGHT_FAULT
        std::array<float, hn::MaxLanes(tag)> lanes{};
        hn::StoreU(vector, tag, lanes.data());
        std::memcpy(values + at, lanes.data(), count * sizeof(float));
#else
        hn::BlendedStore(vector, hn::FirstN(tag, count), tag, values + at);
#endif
    }
};

/// Calls `step` with the place of each vector in arrays of `size` values.
template <class Step>
HWY_INLINE void sweep(std::size_t size, Step step) {
    const std::size_t lanes = hn::Lanes(tag);
    std::size_t at = 0;
    for (; at + lanes <= size; at += lanes) {
        step(Full{at});
    }
    if (at < size) {
        step(Partial{at, size - at});
    }
}

HWY_INLINE float total(Vector vector) {
    return hn::GetLane(hn::SumOfLanes(tag, vector));
}

HWY_INLINE Vector all(float value) {
    return hn::Set(tag, value);
}

/// Adds up arrays of `size` values, where `add(place, sums)` returns `sums` with one vector's terms
/// added. Four sums run side by side, so that no addition waits for the one before.
template <class Add>
HWY_INLINE float addUp(std::size_t size, Add add) {
    const std::size_t lanes = hn::Lanes(tag);
    Vector first = all(0);
    Vector second = all(0);
    Vector third = all(0);
    Vector fourth = all(0);
    std::size_t at = 0;
    for (; at + 4 * lanes <= size; at += 4 * lanes) {
        first = add(Full{at}, first);
        second = add(Full{at + lanes}, second);
        third = add(Full{at + 2 * lanes}, third);
        fourth = add(Full{at + 3 * lanes}, fourth);
    }
    for (; at + lanes <= size; at += lanes) {
        first = add(Full{at}, first);
    }
    if (at < size) {
        second = add(Partial{at, size - at}, second);
    }
    return total(hn::Add(hn::Add(first, second), hn::Add(third, fourth)));
}

} // namespace sonomorph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
