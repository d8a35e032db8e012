#pragma once

#include <cstdint>
#include <span>

// Passes over samples as files hold them, on the widest vector instructions that the processor has.
namespace sonomorph::dsp {

/// Fills `samples` from little-endian integers of two or of three bytes, with full scale at 1.
void convert16Bits(const char* bytes, std::span<float> samples);
void convert24Bits(const char* bytes, std::span<float> samples);

/// Needs a multiple of 16 samples, which must fit in 16 bits once multiplied by `factor`.
void roundTo16Bits(std::span<const float> samples, float factor, std::span<std::int16_t> out);

/// Writes the samples of each channel after those of the channel before.
void deinterleave(std::span<const float> interleaved, std::size_t channels, std::span<float> out);

/// Fills `energies` with the sum of the squares of each channel.
void channelEnergies(std::span<const float> interleaved, std::span<float> energies);

} // namespace sonomorph::dsp
