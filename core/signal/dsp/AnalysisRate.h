#pragma once

namespace sonomorph::dsp {

/// The rate at which all analysis runs.
inline constexpr int analysisRateHz = 44100;

} // namespace sonomorph::dsp
