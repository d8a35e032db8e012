#include "core/signal/dsp/ParallelFilters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/ParallelFilters.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

ParallelFilters::Values runFilters(std::array<ParallelFilters::Stage, 2>& stages,
                                   std::span<const float> samples) {
    const hn::CappedTag<float, ParallelFilters::count> tag;
    using Vector = hn::Vec<decltype(tag)>;
    ParallelFilters::Values energies{};
    for (std::size_t lane = 0; lane < ParallelFilters::count; lane += hn::Lanes(tag)) {
        const auto load = [&](const ParallelFilters::Values& values)
                              HWY_ATTR { return hn::LoadU(tag, &values[lane]); };
        // Direct form I. The latest output is added last, for a dependency chain of one FMA.
        const auto step = [&](const ParallelFilters::Stage& stage, Vector in, Vector in1,
                              Vector in2, Vector out1, Vector out2) HWY_ATTR {
            const Vector out = hn::MulAdd(load(stage.b1), in1, hn::Add(in, in2));
            return hn::NegMulAdd(load(stage.a1), out1, hn::NegMulAdd(load(stage.a2), out2, out));
        };
        Vector in1 = load(stages[0].in1);
        Vector in2 = load(stages[0].in2);
        Vector middle1 = load(stages[0].out1);
        Vector middle2 = load(stages[0].out2);
        Vector out1 = load(stages[1].out1);
        Vector out2 = load(stages[1].out2);
        Vector energy = hn::Zero(tag);
        for (const float sample : samples) {
            const Vector in = hn::Set(tag, sample);
            const Vector middle = step(stages[0], in, in1, in2, middle1, middle2);
            const Vector out = step(stages[1], middle, middle1, middle2, out1, out2);
            energy = hn::MulAdd(out, out, energy);
            in2 = in1;
            in1 = in;
            middle2 = middle1;
            middle1 = middle;
            out2 = out1;
            out1 = out;
        }
        hn::StoreU(in1, tag, &stages[0].in1[lane]);
        hn::StoreU(in2, tag, &stages[0].in2[lane]);
        hn::StoreU(middle1, tag, &stages[0].out1[lane]);
        hn::StoreU(middle2, tag, &stages[0].out2[lane]);
        hn::StoreU(out1, tag, &stages[1].out1[lane]);
        hn::StoreU(out2, tag, &stages[1].out2[lane]);
        hn::StoreU(energy, tag, &energies[lane]);
    }
    return energies;
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

ParallelFilters::ParallelFilters(const std::array<std::array<Biquad, 2>, count>& filters) {
    for (std::size_t lane = 0; lane < count; ++lane) {
        powerGains_[lane] = 1;
        for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
            const Biquad& biquad = filters[lane][stage];
            assert(biquad.b2 == biquad.b0);
            powerGains_[lane] *= biquad.b0 * biquad.b0;
            stages_[stage].b1[lane] = biquad.b1 / biquad.b0;
            stages_[stage].a1[lane] = biquad.a1;
            stages_[stage].a2[lane] = biquad.a2;
        }
    }
}

HWY_EXPORT(runFilters);
ParallelFilters::Values ParallelFilters::energies(std::span<const float> samples) {
    Values energies = HWY_DYNAMIC_DISPATCH(runFilters)(stages_, samples);
    for (std::size_t lane = 0; lane < count; ++lane) {
        energies[lane] *= powerGains_[lane];
    }
    return energies;
}

} // namespace sonomorph::dsp
#endif
