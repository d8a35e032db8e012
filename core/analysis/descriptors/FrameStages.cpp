#include "core/analysis/descriptors/FrameStages.h"

#include "core/analysis/descriptors/FrameValues.h"

#include <cassert>
#include <utility>

namespace sonomorph::descriptors {
namespace {

/// The stage that fills the bytes of `FrameValues` from `offset` on.
struct Filling {
    Stage stage;
    std::size_t offset;
    std::size_t size;
};

/// The first match wins, so a single value is listed before the group that contains it.
constexpr std::array<Filling, 12> fillings{{
    {Stage::ZeroCrossings, offsetof(FrameValues, zeroCrossingRateHz), sizeof(Reading)},
    {Stage::Shape, offsetof(FrameValues, spectral), sizeof(ShapeValues)},
    {Stage::Magnitudes, offsetof(FrameValues, magnitudes), sizeof(MagnitudeValues)},
    {Stage::Octaves, offsetof(FrameValues, octaves), sizeof(FrameValues::octaves)},
    {Stage::CorrelationShape, offsetof(FrameValues, correlation), sizeof(CorrelationValues)},
    {Stage::VirtualFundamental, offsetof(FrameValues, peaks.virtualFundamentalMidi),
     sizeof(Reading)},
    {Stage::PeakStructure, offsetof(FrameValues, peaks), sizeof(PeakValues)},
    {Stage::Fundamental, offsetof(FrameValues, harmonic.f0Hz), sizeof(Reading)},
    {Stage::Harmonics, offsetof(FrameValues, harmonic), sizeof(HarmonicValues)},
    {Stage::Loudness, offsetof(FrameValues, bark), sizeof(LoudnessValues)},
    {Stage::Cepstrum, offsetof(FrameValues, cepstrum), sizeof(CepstrumValues)},
    {Stage::Changes, offsetof(FrameValues, change), sizeof(ChangeValues)},
}};

/// The first of each pair builds on the second.
constexpr std::array<std::pair<Stage, Stage>, 6> foundations{{
    {Stage::PeakStructure, Stage::Peaks},
    {Stage::VirtualFundamental, Stage::Peaks},
    {Stage::CorrelationShape, Stage::Correlation},
    {Stage::Fundamental, Stage::Peaks},
    {Stage::Fundamental, Stage::Correlation},
    {Stage::Harmonics, Stage::Fundamental},
}};

} // namespace

FrameStages::FrameStages(std::initializer_list<Stage> stages) {
    for (const Stage stage : stages) {
        add(stage);
    }
}

FrameStages FrameStages::all() {
    FrameStages stages;
    for (const Filling& filling : fillings) {
        stages.add(filling.stage);
    }
    return stages;
}

void FrameStages::add(Stage stage) {
    bits_ |= bitOf(stage);
    for (const auto& [upper, lower] : foundations) {
        if (upper == stage) {
            add(lower);
        }
    }
}

void FrameStages::addFor(std::size_t slot) {
    const std::size_t offset = slot * sizeof(Reading);
    for (const Filling& filling : fillings) {
        if (offset >= filling.offset && offset < filling.offset + filling.size) {
            add(filling.stage);
            return;
        }
    }
    assert(offset == offsetof(FrameValues, energy));
}

} // namespace sonomorph::descriptors
