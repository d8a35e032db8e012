#include "core/analysis/Curves.h"

#include "core/analysis/Recorder.h"
#include "core/analysis/morphology/Body.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Melody.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::analysis {

Curves traceCurves(audio::AudioSource& source, TimeSpan part) {
    constexpr std::size_t mostPoints = 600;
    const dsp::DenormalGuard guard;
    morphology::Recording recording = recordEnvelopes(source, part);
    const descriptors::Tracks& tracks = recording.tracks;
    const std::vector<float> powers =
        dsp::movingMean(descriptors::fineCurve(tracks, tracks.all()), 4);
    if (!(dsp::peakOf(powers) > morphology::silentPower)) {
        return {};
    }
    Curves curves;
    const std::vector<float> levels =
        morphology::relativeDb(dsp::sliceMeans(powers, std::min(powers.size(), mostPoints)), -60);
    for (std::size_t point = 0; point < levels.size(); ++point) {
        const double share =
            (static_cast<double>(point) + 0.5) / static_cast<double>(levels.size());
        curves.levelDb.push_back({part.startS + share * tracks.durationS, levels[point]});
    }
    const morphology::Melody melody = morphology::traceMelody(
        recording, morphology::bodyOf(tracks, morphology::coreOf(tracks, tracks.all())).span);
    const std::vector<float> contour = morphology::contourOf(melody);
    for (std::size_t point = 0; point < contour.size(); ++point) {
        curves.melodyHz.push_back(
            {part.startS + melody.timesS[point],
             static_cast<float>(morphology::Snapshot::lowestHz) * std::exp2(contour[point] / 12)});
    }
    return curves;
}

} // namespace sonomorph::analysis
