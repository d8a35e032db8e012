#include "core/dsp/FilteredEnergy.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/FilteredEnergy.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

float filterRuns(const float* matrix, const float* samples, std::size_t runs, std::size_t stride,
                 FilteredEnergy::State& state) {
    constexpr std::size_t order = FilteredEnergy::order;
    constexpr std::size_t run = FilteredEnergy::runSamples;
    constexpr std::size_t vectors = order / laneCount;
    std::array<float, order> values{};
    std::ranges::copy(state, &values[run]);
    std::array<Vector, vectors> results{};
    std::array<Vector, vectors> squares{};
    unrolled<vectors>([&](std::size_t vector) HWY_ATTR {
        results[vector] = hn::LoadU(tag, &values[vector * laneCount]);
        squares[vector] = all(0);
    });
    for (; runs > 0; --runs, samples += run * stride) {
        std::array<Vector, order> inputs;
        unrolled<order>([&](std::size_t row) HWY_ATTR {
            const auto lane = hn::Set(hn::RebindToSigned<Tag>(), static_cast<int>(row % laneCount));
            inputs[row] = row < run ? all(samples[row * stride])
                                    : hn::TableLookupLanes(results[row / laneCount],
                                                           hn::IndicesFromVec(tag, lane));
        });
        unrolled<vectors>([&](std::size_t vector) HWY_ATTR {
            // Each state ends a sum of its own, so that the next run waits for as little as it can.
            std::array<Vector, 4> sums{all(0), all(0), all(0), all(0)};
            unrolled<order>([&](std::size_t row) HWY_ATTR {
                sums[row % 4] = hn::MulAdd(hn::Load(tag, matrix + row * order + vector * laneCount),
                                           inputs[row], sums[row % 4]);
            });
            results[vector] = hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
            squares[vector] = hn::MulAdd(results[vector], results[vector], squares[vector]);
        });
    }
    Vector energy = all(0);
    unrolled<vectors>([&](std::size_t vector) HWY_ATTR {
        hn::StoreU(results[vector], tag, &values[vector * laneCount]);
        const auto isOutput = hn::FirstN(tag, run - std::min(run, vector * laneCount));
        energy = hn::Add(energy, hn::IfThenElseZero(isOutput, squares[vector]));
    });
    std::copy_n(&values[run], state.size(), state.begin());
    return total(energy);
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

template <class Value>
double FilteredEnergy::step(double sample, std::array<Value, 4>& state) const {
    for (std::size_t index = 0; index < sections_.size(); ++index) {
        const SecondOrderSection& section = sections_[index];
        const double gain = gains_[index];
        Value& bandState = state[2 * index];
        Value& lowState = state[2 * index + 1];
        const double high =
            (sample - (1 / section.q + gain) * bandState - lowState) * inverse_[index];
        const double band = gain * high + bandState;
        const double low = gain * band + lowState;
        bandState = static_cast<Value>(band + gain * high);
        lowState = static_cast<Value>(low + gain * band);
        sample = section.high * high + section.band / section.q * band + section.low * low;
    }
    return sample;
}

FilteredEnergy::FilteredEnergy(const std::array<SecondOrderSection, 2>& sections)
    : sections_(sections) {
    for (std::size_t index = 0; index < sections.size(); ++index) {
        gains_[index] = std::tan(std::numbers::pi * sections[index].corner);
        inverse_[index] = 1 / (1 + gains_[index] * (gains_[index] + 1 / sections[index].q));
    }
    // Each column is what comes of a 1 in one sample or state.
    matrix_.reserve(order * order);
    for (std::size_t column = 0; column < order; ++column) {
        std::array<double, 4> state{};
        if (column >= runSamples) {
            state[column - runSamples] = 1;
        }
        for (std::size_t sample = 0; sample < runSamples; ++sample) {
            matrix_.push_back(static_cast<float>(step(sample == column ? 1 : 0, state)));
        }
        for (const double value : state) {
            matrix_.push_back(static_cast<float>(value));
        }
    }
}

HWY_EXPORT(filterRuns);
float FilteredEnergy::of(std::span<const float> samples, std::size_t stride, State& state) const {
    const std::size_t runs = (samples.size() + stride - 1) / stride / runSamples;
    double energy =
        HWY_DYNAMIC_DISPATCH(filterRuns)(matrix_.data(), samples.data(), runs, stride, state);
    for (std::size_t at = runs * runSamples * stride; at < samples.size(); at += stride) {
        const double output = step(samples[at], state);
        energy += output * output;
    }
    return static_cast<float>(energy);
}

} // namespace sonomorph::dsp
#endif
