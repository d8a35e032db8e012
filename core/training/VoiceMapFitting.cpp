#include "core/training/VoiceMapFitting.h"

#include "core/analysis/Recorder.h"
#include "core/analysis/learning/LinearAlgebra.h"
#include "core/analysis/morphology/Events.h"
#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/base/Parallel.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/training/Mimicry.h"

namespace sonomorph::training {
namespace {

using similarity::signatureSize;

constexpr std::size_t imitationsOfEach = 3;
constexpr double longestImitatedS = 5;

/// The ridge, in units where each aspect of unrelated sounds lies at a squared distance of 1.
constexpr double voiceMapRidge = 0.02;

/// Simulated voices differ from real ones, so the result is an equal blend of the voice's own
/// signature and the regression's prediction.
constexpr double regressionShare = 0.5;

/// The signature of a voice, and then that of the sound.
using Pair = std::array<float, 2 * signatureSize>;

struct Heard {
    morphology::Morphology morphology;
    similarity::Signature signature{};
};

std::optional<Heard> heardIn(Result<analysis::Pass>& pass) {
    const std::vector<TimeSpan> events =
        pass ? morphology::findEvents(pass->recording.tracks) : std::vector<TimeSpan>();
    if (events.empty()) {
        return std::nullopt;
    }
    Heard heard{morphology::measureMorphology(pass->recording, morphology::spanOfAll(events))};
    heard.signature = similarity::signatureOf(
        similarity::signatureFeaturesOf(pass->recording.tracks, heard.morphology));
    return heard;
}

Result<std::vector<Pair>> pairsFrom(const LabelledSound& sound, learning::Random random) {
    std::vector<Pair> pairs;
    if (sound.labels.is(morphology::Profile::Kind, "voice") ||
        sound.labels.is(morphology::Profile::Kind, "music")) {
        return pairs;
    }
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(sound.path);
    if (!source) {
        return failureIn(sound.path, source.failure());
    }
    Result<analysis::Pass> pass =
        analysis::record(**source, {.region = TimeSpan{0, longestImitatedS}});
    const std::optional<Heard> original = heardIn(pass);
    for (std::size_t count = 0; original && count < imitationsOfEach; ++count) {
        audio::MemorySource voice(mimicryOf(random, pass->recording.tracks, original->morphology),
                                  dsp::analysisRateHz, 1);
        Result<analysis::Pass> voicePass = analysis::record(voice, {});
        if (const std::optional<Heard> imitation = heardIn(voicePass)) {
            std::ranges::copy(
                original->signature,
                std::ranges::copy(imitation->signature, pairs.emplace_back().begin()).out);
        }
    }
    return pairs;
}

/// One block of the covariance of pairs; index 0 is the voice and 1 the sound.
learning::DoubleMatrix quarterOf(const learning::DoubleMatrix& covariance, std::size_t down,
                                 std::size_t across) {
    learning::DoubleMatrix quarter(signatureSize, signatureSize);
    for (std::size_t row = 0; row < signatureSize; ++row) {
        std::ranges::copy(covariance.row(down * signatureSize + row)
                              .subspan(across * signatureSize, signatureSize),
                          quarter.row(row).begin());
    }
    return quarter;
}

/// The slopes of a ridge regression of the sound on the voice.
learning::DoubleMatrix slopesFrom(const learning::DoubleMatrix& covariance) {
    learning::DoubleMatrix voices = quarterOf(covariance, 0, 0);
    for (std::size_t aspect = 0; aspect < similarity::aspectRuns.size(); ++aspect) {
        const similarity::Run run = similarity::aspectRuns[aspect];
        for (std::size_t at = run.first; at < run.end(); ++at) {
            voices(at, at) += voiceMapRidge * similarity::shippedMetric().unrelated[aspect];
        }
    }
    const learning::DoubleMatrix axes = learning::whitening(voices, 0).axes;
    return learning::product(quarterOf(covariance, 1, 0),
                             learning::product(learning::transposed(axes), axes));
}

similarity::VoiceMap voiceMapFrom(const learning::Matrix& pairs) {
    const std::vector<double> weights(pairs.rows(), 1);
    const std::vector<double> mean = learning::weightedMean(pairs, weights);
    const learning::DoubleMatrix covariance = learning::weightedCovariance(pairs, weights, mean);
    const learning::DoubleMatrix slopes = slopesFrom(covariance);
    const learning::DoubleMatrix predicted = learning::product(
        learning::product(slopes, quarterOf(covariance, 0, 0)), learning::transposed(slopes));
    similarity::VoiceMap map;
    for (const similarity::Run run : similarity::aspectRuns) {
        // Restore the variance that regression loses, or average sounds would match every voice.
        double wanted = 0;
        double reached = 1e-9;
        for (std::size_t at = run.first; at < run.end(); ++at) {
            wanted += covariance(signatureSize + at, signatureSize + at);
            reached += predicted(at, at);
        }
        // The melody is taken as sung, without regression.
        const double share =
            run.first == similarity::runOf(similarity::Aspect::Melody).first ? 0 : regressionShare;
        for (std::size_t at = run.first; at < run.end(); ++at) {
            double offset = share * mean[signatureSize + at];
            for (std::size_t heard = 0; heard < signatureSize; ++heard) {
                const double slope = share * std::sqrt(wanted / reached) * slopes(at, heard);
                map.rows(at, heard) = static_cast<float>(slope + (heard == at ? 1 - share : 0));
                offset -= slope * mean[heard];
            }
            map.rows(at, signatureSize) = static_cast<float>(offset);
        }
    }
    return map;
}

} // namespace

Result<similarity::VoiceMap> fitVoiceMap(std::span<const LabelledSound> sounds) {
    std::vector<Result<std::vector<Pair>>> all(sounds.size(), Failure{});
    forEachInParallel(sounds.size(), [&](std::size_t index) {
        const dsp::DenormalGuard guard;
        all[index] = pairsFrom(sounds[index], learning::Random(learning::Random(index).next()));
    });
    learning::Matrix pairs;
    for (const Result<std::vector<Pair>>& some : all) {
        if (!some) {
            return some.failure();
        }
        for (const Pair& pair : *some) {
            pairs.appendRow(pair);
        }
    }
    if (pairs.rows() == 0) {
        return Failure{"the tables list no effect to imitate"};
    }
    return voiceMapFrom(pairs);
}

} // namespace sonomorph::training
