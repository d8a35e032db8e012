#pragma once

#include <span>
#include <vector>

namespace sonomorph::dsp {

/// Removes a constant offset from a stream at the analysis rate, with a high-pass at 5 Hz (Lerch,
/// 3.1.2). It holds back the first 60 ms to learn the offset, and so starts without a thump.
class DcBlocker {
public:
    /// Returns the samples that are ready, valid until the next call.
    std::span<const float> push(std::span<const float> samples);

    /// Returns the samples still held back, if the stream was shorter than 60 ms.
    std::span<const float> finish();

private:
    std::span<const float> filter(std::span<const float> samples);
    void filterWithCare(std::span<const float> samples, std::span<float> out);

    std::vector<float> start_;
    std::vector<float> out_;
    bool isPrimed_ = false;
    double offset_ = 0;
    std::size_t zerosInARow_ = 0;
};

} // namespace sonomorph::dsp
