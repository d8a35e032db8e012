#include "core/analysis/descriptors/EnvelopeTracker.h"

#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::descriptors {
namespace {

std::array<std::array<dsp::Biquad, 2>, fineBandCount> bandFilters() {
    constexpr std::array<double, fineBandCount> edgesHz{50,   200,  450,  1000,
                                                        2000, 4000, 8000, 15000};
    // The two halves of a fourth-order Butterworth filter.
    std::array<std::array<dsp::Biquad, 2>, fineBandCount> filters{
        {{dsp::Biquad::highPass(40, 0.5412), dsp::Biquad::highPass(40, 1.3066)}}};
    for (std::size_t band = 1; band < fineBandCount; ++band) {
        filters[band] = {dsp::Biquad::highPass(edgesHz[band - 1], 0.9),
                         dsp::Biquad::lowPass(edgesHz[band], 0.9)};
    }
    return filters;
}

} // namespace

EnvelopeTracker::EnvelopeTracker() : filters_(bandFilters()) {}

void EnvelopeTracker::push(std::span<const float> samples, Tracks& tracks) {
    while (!samples.empty()) {
        if (filled_ == 0 && samples.size() >= step_.size()) {
            addStep(samples.first(step_.size()), tracks);
            samples = samples.subspan(step_.size());
            continue;
        }
        const std::size_t count = std::min(samples.size(), step_.size() - filled_);
        std::copy_n(samples.data(), count, step_.data() + filled_);
        filled_ += count;
        samples = samples.subspan(count);
        if (filled_ == step_.size()) {
            addStep(step_, tracks);
        }
    }
}

void EnvelopeTracker::finish(Tracks& tracks) {
    // A sliver padded with zeros would read as a sudden drop.
    if (filled_ > (tracks.fine.empty() ? 0 : step_.size() * 3 / 4)) {
        std::fill(step_.data() + filled_, step_.data() + step_.size(), 0.0F);
        addStep(step_, tracks);
    }
}

void EnvelopeTracker::addStep(std::span<const float> step, Tracks& tracks) {
    const dsp::ParallelFilters::Values energies = filters_.energies(step);
    FinePowers& powers = tracks.fine.emplace_back();
    for (std::size_t band = 0; band < fineBandCount; ++band) {
        powers[band] = energies[band] / fineSamples;
    }
    constexpr std::size_t half = fineSamples / 2;
    for (const std::size_t first : {std::size_t{0}, half}) {
        const std::span<const float> samples = step.subspan(first, half);
        tracks.power.push_back(dsp::dot(samples, samples) / half);
    }
    filled_ = 0;
}

} // namespace sonomorph::descriptors
