#pragma once

namespace sonomorph {

/// The rate at which all analysis runs.
inline constexpr int analysisRateHz = 44100;

} // namespace sonomorph
