#pragma once

#include "core/analysis/morphology/Recording.h"
#include "core/signal/dsp/RealFft.h"

namespace sonomorph::morphology {

/// A peak that stands clear of the spectrum on both of its sides, which a slope in noise does not.
struct Partial {
    float hz = 0;
    float share = 0; ///< of the power, with the deep bass counting less, as it does for the ear
};

/// Finds the partials at moments of a sound, through a window of one length.
class PartialFinder {
public:
    explicit PartialFinder(std::size_t windowSamples);

    /// The window's centre for a time. Early times share one centre, clear of the onset.
    double centreFor(TimeSpan part, double timeS) const;

    /// In rising frequency.
    std::vector<Partial> find(audio::Excerpts& audio, TimeSpan part, double timeS);

private:
    dsp::RealFft fft_;
    AlignedVector<float> window_;
    AlignedVector<float> audibility_;
    AlignedVector<float> powers_;
    std::vector<std::uint32_t> places_;
};

/// The times at which equal shares of a sound's summed amplitude have passed.
std::vector<double> tellingMoments(const descriptors::Tracks& tracks, TimeSpan core,
                                   std::size_t count);

} // namespace sonomorph::morphology
