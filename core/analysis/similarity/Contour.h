#pragma once

#include <span>
#include <vector>

// Contours bring sounds and sketches to one form, on the scale of a signature's coordinates.

namespace sonomorph::similarity {

/// Of the contours at the start of a signature's dynamics and melody.
inline constexpr std::size_t contourPoints = 16;
using Contour = std::vector<float>;

/// From a loudness in any unit; its largest value becomes 60, and 0 becomes -60.
Contour levelContour(std::span<const float> loudness, std::size_t count);

/// From the powers of a sound, as a loudness that halves every 10 dB. A hit is padded with silence,
/// as a user would sketch it; stretched to its own length it would look like any long decay.
Contour drawnLevel(std::vector<float> powers, double lengthS, float impulsiveness,
                   std::size_t count);

/// From semitones. Beyond a few semitones of movement only the shape is kept, at an RMS of 40. It
/// is flattened by the probability that the pitch is stable.
Contour pitchContour(std::span<const float> semitones, std::size_t count, float stability = 0);

} // namespace sonomorph::similarity
