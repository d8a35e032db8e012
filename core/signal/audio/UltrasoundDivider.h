#pragma once

#include "core/signal/dsp/RealFft.h"

#include <optional>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Keeps calls above 22 kHz, such as a bat's, from being lost at the analysis rate. Like a
/// frequency-division bat detector, it adds a tone four octaves lower, with the same level and
/// contour, to each block that is mostly ultrasound. Other blocks pass unchanged.
class UltrasoundDivider {
public:
    UltrasoundDivider(int sampleRateHz, std::size_t mostBlockSamples);

    /// The result is valid until the next call.
    std::span<const float> push(std::span<const float> block);

private:
    bool isUltrasound(std::span<const float> block);
    void addTone();

    double rateHz_;
    std::size_t mostBlockSamples_;
    std::optional<dsp::RealFft> fft_; ///< made when the first block needs it
    float loudestAudiblePower_ = 0;
    bool isInCall_ = false;

    /// The tone's state, carried from one block of a call to the next.
    struct Tone {
        double sample = 0;
        double step = 0; ///< from the sample before
        double earlierStep = 0;
        double power = 0;
        double withNeighbours = 0;
        double phase = 0;
    };
    Tone tone_;
    std::vector<float> output_;
};

} // namespace sonomorph::audio
