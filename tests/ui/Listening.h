#pragma once

#include "tests/support/Signals.h"

#include <QtGlobal>

#include <algorithm>
#include <cmath>

/// Measures of what was played or rendered.
namespace sonomorph::testing {

inline constexpr int outputRateHz = 48000;

/// The left channel, without the silence around it.
inline Samples sounding(const Samples& stereo) {
    Samples left;
    for (std::size_t at = 0; at < stereo.size(); at += 2) {
        if (!left.empty() || std::abs(stereo[at]) > 1e-4F) {
            left.push_back(stereo[at]);
        }
    }
    while (!left.empty() && std::abs(left.back()) <= 1e-4F) {
        left.pop_back();
    }
    return left;
}

/// Where each period of a tone begins.
inline std::vector<std::size_t> periodStarts(const Samples& samples) {
    std::vector<std::size_t> starts;
    bool isHigh = false;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        if (!isHigh && samples[at] > 0.02F) {
            starts.push_back(at);
        }
        isHigh = samples[at] > 0.02F || (isHigh && samples[at] > -0.02F);
    }
    return starts;
}

/// Counting periods, unlike measuring time, is blind to the gaps that a busy machine leaves.
inline int periodsIn(const Samples& samples) {
    return static_cast<int>(periodStarts(samples).size());
}

/// The median pitch of the first or last dozen periods of a tone.
inline double pitchHz(const Samples& samples, bool atEnd = false) {
    const std::vector<std::size_t> starts = periodStarts(atEnd ? reversed(samples) : samples);
    std::vector<std::size_t> lengths;
    for (std::size_t at = 1; at < starts.size() && lengths.size() < 13; ++at) {
        lengths.push_back(starts[at] - starts[at - 1]);
    }
    std::ranges::sort(lengths);
    return outputRateHz / static_cast<double>(lengths.at(lengths.size() / 2));
}

inline bool isNear(double value, double expected, double share = 0.03) {
    if (std::isnan(value) || std::abs(value - expected) > share * expected) {
        qWarning("%g is not near %g", value, expected);
        return false;
    }
    return true;
}

} // namespace sonomorph::testing
