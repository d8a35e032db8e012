#pragma once

#include <functional>
#include <vector>

/// Named mono signals at 44.1 kHz, unless a rate is given, that all tests share.
namespace sonomorph::testing {

using Samples = std::vector<float>;
inline constexpr int rateHz = 44100;

Samples silence(double lengthS);
Samples sine(double hz, double lengthS, double amplitude = 0.5, int sampleRateHz = rateHz);

/// Harmonics of `f0Hz` with the given amplitudes, the fundamental's first.
Samples harmonics(double f0Hz, const std::vector<double>& amplitudes, double lengthS,
                  int sampleRateHz = rateHz);

/// A tone of five falling harmonics whose pitch is a function of time in seconds.
Samples tone(const std::function<double(double)>& hzAt, double lengthS);

/// A tone that moves evenly in semitones.
Samples glide(double fromHz, double toHz, double lengthS);

/// Gaussian noise of the given RMS level.
Samples whiteNoise(double lengthS, double rms = 0.1, unsigned seed = 1);

/// A burst of noise that is 20 dB down after 40 ms.
Samples hit(unsigned seed = 1);

/// Tones, noise, digital silence and an offset, in values that a 16-bit file holds exactly.
Samples medley(int sampleRateHz);

/// Applies a gain that is a function of time in seconds.
Samples shaped(Samples samples, const std::function<double(double)>& gainAt);

/// Applies a gain that moves evenly in decibels.
Samples faded(Samples samples, double fromDb, double toDb);

Samples repeated(const Samples& element, double periodS, int count);
Samples joined(const std::vector<Samples>& pieces);
Samples mixed(Samples first, const Samples& second);
Samples reversed(Samples samples);
Samples resampled(const Samples& samples, double toHz);
Samples interleaved(const std::vector<Samples>& channels);

} // namespace sonomorph::testing
