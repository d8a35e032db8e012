#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace sonomorph::descriptors {

/// An optional step of a frame's analysis. The spectrum and its energy are always computed.
enum class Stage : std::uint8_t {
    ZeroCrossings,
    Shape,
    Magnitudes,
    Octaves,
    Peaks,
    PeakStructure,
    VirtualFundamental,
    Correlation,
    CorrelationShape,
    Fundamental,
    Harmonics,
    Loudness,
    Cepstrum,
    Changes,
};

/// A set of stages, which always includes the stages that its members depend on.
class FrameStages {
public:
    FrameStages(std::initializer_list<Stage> stages = {});
    static FrameStages all();

    void add(Stage stage);
    /// Adds what the frame descriptor with this `Descriptor::slot` needs.
    void addFor(std::size_t slot);

    bool has(Stage stage) const { return (bits_ & bitOf(stage)) != 0; }
    bool operator==(const FrameStages&) const = default;

private:
    static unsigned bitOf(Stage stage) { return 1U << static_cast<unsigned>(stage); }

    unsigned bits_ = 0;
};

} // namespace sonomorph::descriptors
