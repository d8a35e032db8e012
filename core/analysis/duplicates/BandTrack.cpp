#include "core/analysis/duplicates/BandTrack.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {
namespace {

constexpr std::uint8_t trackVersion = 1;
constexpr std::size_t waveformOffset = 11;
constexpr std::size_t rowsOffset = 203;
constexpr std::size_t rowBytes = 2 * trackBandCount;
constexpr double stepsPerDecade = 25;
constexpr double unitPowerSteps = 1000;
/// Powers beyond 200 dB either way are left out, so that sums and ratios of the rest fit a float.
constexpr double farthestSteps = 500;

void appendNumber(LevelTrack& bytes, double value, unsigned width) {
    const auto number = static_cast<std::uint64_t>(value > 0 ? std::min(value + 0.5, 1e18) : 0);
    for (unsigned place = 0; place < width; ++place) {
        bytes.push_back(static_cast<std::uint8_t>(number >> (8 * place)));
    }
}

double numberIn(const LevelTrack& bytes, std::size_t offset, std::size_t width) {
    double value = 0;
    while (width-- > 0) {
        value = 256 * value + bytes[offset + width];
    }
    return value;
}

} // namespace

float placeInBand(float hz, std::size_t band) {
    return std::log(hz / trackEdgesHz[band]) /
           std::log(trackEdgesHz[band + 1] / trackEdgesHz[band]);
}

LevelTrack encodeTrack(const BandTrack& track) {
    float peak = 0;
    for (const BandRow& row : track.rows) {
        peak = std::max(peak, std::ranges::max(row.powers));
    }
    const double peakSteps = std::min(std::ceil(stepsPerDecade * std::log10(peak)), farthestSteps);
    LevelTrack bytes{trackVersion};
    appendNumber(bytes, track.stepMs, 2);
    appendNumber(bytes, track.durationS * 1e6, 6);
    appendNumber(bytes, peakSteps + unitPowerSteps, 2);
    bytes.insert(bytes.end(), track.waveform.begin(), track.waveform.end());
    if (peakSteps < -farthestSteps) {
        return bytes;
    }
    for (const BandRow& row : track.rows) {
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            const float power = row.powers[band];
            const double steps = stepsPerDecade * std::log10(power) - peakSteps;
            appendNumber(bytes, 255 + std::min(steps, 0.0), 1);
            appendNumber(bytes, power > 0 ? 255 * std::min(row.moments[band] / power, 1.0F) : 0, 1);
        }
    }
    return bytes;
}

std::optional<BandTrack> decodeTrack(const LevelTrack& bytes) {
    if (bytes.size() < rowsOffset || bytes[0] != trackVersion ||
        (bytes.size() - rowsOffset) % rowBytes != 0) {
        return std::nullopt;
    }
    BandTrack track{numberIn(bytes, 3, 6) / 1e6, static_cast<int>(numberIn(bytes, 1, 2))};
    std::copy_n(&bytes[waveformOffset], track.waveform.size(), track.waveform.begin());
    track.rows.resize((bytes.size() - rowsOffset) / rowBytes);
    const double peakSteps = numberIn(bytes, 9, 2) - unitPowerSteps;
    const double dueRows = track.stepMs > 0 ? 1000 * track.durationS / track.stepMs : 0;
    if (track.durationS <= 0 || track.stepMs > 1000 || (track.stepMs > 0 && track.stepMs < 10) ||
        (!track.rows.empty() && (std::abs(static_cast<double>(track.rows.size()) - dueRows) > 3 ||
                                 std::abs(peakSteps) > farthestSteps))) {
        return std::nullopt;
    }
    std::array<float, 256> powers{};
    double power = std::pow(10.0, peakSteps / stepsPerDecade);
    for (std::size_t code = 255; code > 0 && !track.rows.empty(); --code) {
        powers[code] = static_cast<float>(power);
        power *= std::pow(10.0, -1 / stepsPerDecade);
    }
    std::size_t offset = rowsOffset;
    for (BandRow& row : track.rows) {
        for (std::size_t band = 0; band < trackBandCount; ++band, offset += 2) {
            row.powers[band] = powers[bytes[offset]];
            row.moments[band] = row.powers[band] * static_cast<float>(bytes[offset + 1]) / 255;
        }
    }
    return track;
}

} // namespace sonomorph::duplicates
