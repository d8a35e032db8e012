#include "core/dsp/FourierKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/FourierKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <bit>
#include <tuple>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

/// Before each pass, the points are the transforms of `residues` interleaved subsequences, bin by
/// bin. A pass joins two or four of them. Once they fit in one vector, those to be joined are
/// neighbours, because the lanes were put in bit-reversed order at the start.
template <std::size_t Width>
class Stockham {
public:
    using Lanes = hn::CappedTag<float, Width>;
    using Part = hn::Vec<Lanes>;

    struct Points {
        Part real;
        Part imaginary;
    };

    explicit Stockham(FourierWorkspace& work)
        : size_(work.points), roots_(arraysOf(*work.roots)), halfRoots_(arraysOf(*work.halfRoots)),
          from_(scratchOf(work, 0)), to_(scratchOf(work, 2)) {}

    /// Calls `store(bin, points)` for the inner bins, and returns the two outer ones, which are
    /// real.
    template <class Store>
    HWY_INLINE std::pair<float, float> forward(const float* samples, Store store) {
        transform([=](std::size_t at) HWY_ATTR { return loadPairs(samples + 2 * at); });
        const Arrays<float> from = from_;
        const Arrays<const float> roots = halfRoots_;
        const std::size_t size = size_;
        const Part half = hn::Set(Lanes(), 0.5F);
        for (std::size_t bin = 1; bin <= size / 2; bin += Width) {
            const std::size_t mirror = size + 1 - bin - Width;
            const Points low = load(from, bin);
            const Points high = mirrored(load(from, mirror));
            const Points even = scaled(sum(low, high), half);
            const Points odd = product(scaled(difference(low, high), half), load(roots, bin));
            store(bin, lessTurned(even, odd));
            store(mirror, mirrored(plusTurned(even, odd)));
        }
        return {from.real[0] + from.imaginary[0], from.real[0] - from.imaginary[0]};
    }

    /// `binsAt` gives the bins from one on.
    template <class BinsAt>
    HWY_INLINE void inverse(BinsAt binsAt, float* samples) {
        // With its two parts swapped before and after, a forward transform is an inverse one.
        transform([=, size = size_, roots = halfRoots_](std::size_t bin) HWY_ATTR {
            const Points low = binsAt(bin);
            const Points high = mirrored(binsAt(size + 1 - bin - Width));
            const Points root = load(roots, bin);
            const Points folded =
                plusTurned(sum(low, high),
                           product(difference(low, high), {root.real, hn::Neg(root.imaginary)}));
            return Points{folded.imaginary, folded.real};
        });
        const Arrays<float> from = from_;
        for (std::size_t at = 0, size = size_; at < size; at += Width) {
            const Points points = load(from, at);
            hn::StoreInterleaved2(points.imaginary, points.real, Lanes(), samples + 2 * at);
        }
    }

    static HWY_INLINE Points loadPairs(const float* values) {
        Points points{};
        hn::LoadInterleaved2(Lanes(), values, points.real, points.imaginary);
        return points;
    }

private:
    template <class Value>
    struct Arrays {
        Value* real;
        Value* imaginary;
    };

    static Arrays<const float> arraysOf(const RootsOfUnity& roots) {
        return {roots.real.data(), roots.imaginary.data()};
    }
    static Arrays<float> scratchOf(FourierWorkspace& work, std::size_t array) {
        const std::size_t stride = work.scratch.size() / 4;
        return {&work.scratch[array * stride], &work.scratch[(array + 1) * stride]};
    }

    template <class Value>
    static HWY_INLINE Points load(Arrays<Value> arrays, std::size_t at) {
        return {hn::LoadU(Lanes(), arrays.real + at), hn::LoadU(Lanes(), arrays.imaginary + at)};
    }
    static HWY_INLINE void put(Points points, Arrays<float> arrays, std::size_t at) {
        hn::StoreU(points.real, Lanes(), arrays.real + at);
        hn::StoreU(points.imaginary, Lanes(), arrays.imaginary + at);
    }

    static HWY_INLINE Points sum(Points a, Points b) {
        return {hn::Add(a.real, b.real), hn::Add(a.imaginary, b.imaginary)};
    }
    static HWY_INLINE Points difference(Points a, Points b) {
        return {hn::Sub(a.real, b.real), hn::Sub(a.imaginary, b.imaginary)};
    }
    /// a + ib and a - ib.
    static HWY_INLINE Points plusTurned(Points a, Points b) {
        return {hn::Sub(a.real, b.imaginary), hn::Add(a.imaginary, b.real)};
    }
    static HWY_INLINE Points lessTurned(Points a, Points b) {
        return {hn::Add(a.real, b.imaginary), hn::Sub(a.imaginary, b.real)};
    }
    static HWY_INLINE Points scaled(Points a, Part factor) {
        return {hn::Mul(a.real, factor), hn::Mul(a.imaginary, factor)};
    }
    static HWY_INLINE Points product(Points a, Points b) {
        return {hn::NegMulAdd(a.imaginary, b.imaginary, hn::Mul(a.real, b.real)),
                hn::MulAdd(a.imaginary, b.real, hn::Mul(a.real, b.imaginary))};
    }
    /// The conjugates, in reverse order.
    static HWY_INLINE Points mirrored(Points a) {
        if constexpr (Width == 1) {
            return {a.real, hn::Neg(a.imaginary)};
        } else {
            return {hn::Reverse(Lanes(), a.real), hn::Neg(hn::Reverse(Lanes(), a.imaginary))};
        }
    }

    static HWY_INLINE void joinTwo(Points a, Points b, Arrays<float> to, std::size_t at,
                                   std::size_t size) {
        put(sum(a, b), to, at);
        put(difference(a, b), to, at + size / 2);
    }
    static HWY_INLINE void joinFour(Points a, Points b, Points c, Points d, Arrays<float> to,
                                    std::size_t at, std::size_t size) {
        put(sum(sum(a, c), sum(b, d)), to, at);
        put(lessTurned(difference(a, c), difference(b, d)), to, at + size / 4);
        put(difference(sum(a, c), sum(b, d)), to, at + size / 2);
        put(plusTurned(difference(a, c), difference(b, d)), to, at + size / 4 * 3);
    }

    /// Leaves the transform of what `pointsAt` gives in `from_`.
    template <class PointsAt>
    HWY_INLINE void transform(PointsAt pointsAt) {
        const std::size_t size = size_;
        const Arrays<float> to = from_;
        const auto order = hn::SetTableIndices(Lanes(), bitReversed.data());
        const auto ordered = [=](std::size_t at) HWY_ATTR {
            const Points points = pointsAt(at);
            return Points{hn::TableLookupLanes(points.real, order),
                          hn::TableLookupLanes(points.imaginary, order)};
        };
        if (size == 1) {
            put(ordered(0), to, 0);
        } else if (std::countr_zero(size / Width) % 2 == 1) {
            for (std::size_t at = 0; at < size / 2; at += Width) {
                joinTwo(ordered(at), ordered(at + size / 2), to, at, size);
            }
            finish(size / 2);
        } else {
            for (std::size_t at = 0; at < size / 4; at += Width) {
                joinFour(ordered(at), ordered(at + size / 4), ordered(at + size / 2),
                         ordered(at + size / 4 * 3), to, at, size);
            }
            finish(size / 4);
        }
    }

    HWY_NOINLINE void finish(std::size_t residues) {
        for (; residues > Width; residues /= 4) {
            joinVectors(residues / 4);
        }
        if constexpr (Width > 1) {
            joinLanes<Width>();
        }
    }

    HWY_INLINE void joinVectors(std::size_t left) {
        const auto [from, to, roots, size] = std::tuple(from_, to_, roots_, size_);
        for (std::size_t first = 0; first < size / 4; first += left) {
            const Points once{hn::Set(Lanes(), roots.real[first]),
                              hn::Set(Lanes(), roots.imaginary[first])};
            const Points twice{hn::Set(Lanes(), roots.real[2 * first]),
                               hn::Set(Lanes(), roots.imaginary[2 * first])};
            const Points thrice = product(once, twice);
            for (std::size_t at = first; at < first + left; at += Width) {
                const std::size_t source = at + 3 * first;
                joinFour(load(from, source), product(load(from, source + left), once),
                         product(load(from, source + 2 * left), twice),
                         product(load(from, source + 3 * left), thrice), to, at, size);
            }
        }
        std::swap(from_, to_);
    }

    static HWY_INLINE Points evens(Points low, Points high) {
        return {evenLanes(Lanes(), low.real, high.real),
                evenLanes(Lanes(), low.imaginary, high.imaginary)};
    }
    static HWY_INLINE Points odds(Points low, Points high) {
        return {oddLanes(Lanes(), low.real, high.real),
                oddLanes(Lanes(), low.imaginary, high.imaginary)};
    }

    template <std::size_t Residues>
    HWY_INLINE void joinLanes() {
        constexpr std::size_t radix = Residues == 8 ? 2 : 4;
        const auto [from, to, roots, size] = std::tuple(from_, to_, roots_, size_);
        for (std::size_t at = 0; at < size / radix; at += Width) {
            Points once = load(roots, at);
            if constexpr (Residues > radix) {
                static_assert(Residues == 4 * radix);
                once = {hn::Broadcast<0>(once.real), hn::Broadcast<0>(once.imaginary)};
            }
            const Points a = load(from, radix * at);
            const Points b = load(from, radix * at + Width);
            if constexpr (radix == 2) {
                joinTwo(evens(a, b), product(odds(a, b), once), to, at, size);
            } else {
                const Points c = load(from, radix * at + 2 * Width);
                const Points d = load(from, radix * at + 3 * Width);
                const Points twice = product(once, once);
                joinFour(evens(evens(a, b), evens(c, d)),
                         product(odds(evens(a, b), evens(c, d)), once),
                         product(evens(odds(a, b), odds(c, d)), twice),
                         product(odds(odds(a, b), odds(c, d)), product(once, twice)), to, at, size);
            }
        }
        std::swap(from_, to_);
        if constexpr (Residues > radix) {
            joinLanes<Residues / radix>();
        }
    }

    static constexpr std::array<std::int32_t, Width> bitReversed = [] {
        std::array<std::int32_t, Width> order{};
        for (std::size_t done = 1; done < Width; done *= 2) {
            for (std::size_t lane = 0; lane < done; ++lane) {
                order[done + lane] = order[lane] + static_cast<std::int32_t>(Width / 2 / done);
            }
        }
        return order;
    }();

    std::size_t size_;
    Arrays<const float> roots_;
    Arrays<const float> halfRoots_;
    Arrays<float> from_;
    Arrays<float> to_;
};

/// Hands `run` a transform on whole vectors, or on single lanes if there are too few points.
template <class Run>
HWY_INLINE void withTransform(FourierWorkspace& work, Run run) {
    if (work.points >= 4 * laneCount) {
        run(Stockham<laneCount>(work));
    } else {
        run(Stockham<1>(work));
    }
}

void transformToBins(FourierWorkspace& work, const float* samples, std::complex<float>* bins) {
    withTransform(work, [&]<class Fft>(Fft fft) HWY_ATTR {
        const auto [lowest, highest] =
            fft.forward(samples, [=](std::size_t bin, auto points) HWY_ATTR {
                hn::StoreInterleaved2(points.real, points.imaginary, typename Fft::Lanes(),
                                      reinterpret_cast<float*>(bins + bin));
            });
        bins[0] = lowest;
        bins[work.points] = highest;
    });
}

void transformToParts(FourierWorkspace& work, const float* samples, float* real, float* imaginary) {
    withTransform(work, [&]<class Fft>(Fft fft) HWY_ATTR {
        const auto store = [=](std::size_t bin, auto points) HWY_ATTR {
            hn::StoreU(points.real, typename Fft::Lanes(), real + bin - 1);
            hn::StoreU(points.imaginary, typename Fft::Lanes(), imaginary + bin - 1);
        };
        real[work.points - 1] = fft.forward(samples, store).second;
        imaginary[work.points - 1] = 0;
    });
}

void transformToPowers(FourierWorkspace& work, const float* samples, float* powers) {
    withTransform(work, [&]<class Fft>(Fft fft) HWY_ATTR {
        const auto store = [=](std::size_t bin, auto points) HWY_ATTR {
            hn::StoreU(
                hn::MulAdd(points.real, points.real, hn::Mul(points.imaginary, points.imaginary)),
                typename Fft::Lanes(), powers + bin - 1);
        };
        const float highest = fft.forward(samples, store).second;
        powers[work.points - 1] = highest * highest;
    });
}

void transformFromBins(FourierWorkspace& work, const std::complex<float>* bins, float* samples) {
    withTransform(work, [&]<class Fft>(Fft fft) HWY_ATTR {
        const auto binsAt = [=](std::size_t bin) HWY_ATTR {
            return Fft::loadPairs(reinterpret_cast<const float*>(bins + bin));
        };
        fft.inverse(binsAt, samples);
    });
}

void transformFromPowers(FourierWorkspace& work, const float* powers, float* samples) {
    withTransform(work, [&]<class Fft>(Fft fft) HWY_ATTR {
        const auto binsAt = [=](std::size_t bin) HWY_ATTR {
            const typename Fft::Lanes lanes;
            return typename Fft::Points{hn::LoadU(lanes, powers + bin), hn::Zero(lanes)};
        };
        fft.inverse(binsAt, samples);
    });
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(transformToBins);
void transformToBins(FourierWorkspace& work, const float* samples, std::complex<float>* bins) {
    HWY_DYNAMIC_DISPATCH(transformToBins)(work, samples, bins);
}

HWY_EXPORT(transformToParts);
void transformToParts(FourierWorkspace& work, const float* samples, float* real, float* imaginary) {
    HWY_DYNAMIC_DISPATCH(transformToParts)(work, samples, real, imaginary);
}

HWY_EXPORT(transformToPowers);
void transformToPowers(FourierWorkspace& work, const float* samples, float* powers) {
    HWY_DYNAMIC_DISPATCH(transformToPowers)(work, samples, powers);
}

HWY_EXPORT(transformFromBins);
void transformFromBins(FourierWorkspace& work, const std::complex<float>* bins, float* samples) {
    HWY_DYNAMIC_DISPATCH(transformFromBins)(work, bins, samples);
}

HWY_EXPORT(transformFromPowers);
void transformFromPowers(FourierWorkspace& work, const float* powers, float* samples) {
    HWY_DYNAMIC_DISPATCH(transformFromPowers)(work, powers, samples);
}

} // namespace sonomorph::dsp
#endif
