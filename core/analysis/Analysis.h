#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "core/analysis/duplicates/LevelTrack.h"
#include "core/analysis/morphology/Shape.h"
#include "core/analysis/similarity/Signature.h"
#include "core/analysis/similarity/Space.h"
#include "core/base/TimeSpan.h"
#include "core/media/metadata/Metadata.h"
#include "core/signal/audio/AudioSource.h"

#include "core/analysis/morphology/PartTracks.h"
#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace sonomorph::analysis {

/// Raised whenever the same audio would give other results, so that stored ones are redone.
inline constexpr int analysisVersion = 4;

/// What a part is to its file.
enum class Role : std::uint8_t {
    Take,    ///< sounds by itself; also the whole
    Slate,   ///< a tone at the head, which is no part of the whole
    Inside,  ///< stands out of a bed, and is described without it
    Stretch, ///< of a long recording, between two changes of its bed
};
inline constexpr std::array<std::string_view, 4> roleNames{"take", "slate", "inside", "stretch"};

/// Something that a search can match: all that sounds in a file, or one event in it.
struct Part {
    TimeSpan span;
    morphology::Shape shape;
    similarity::Signature signature{};
    int signatureVersion = similarity::currentSignatureVersion; ///< another for a stored part
    Role role = Role::Take;
    std::optional<morphology::PartTracks> tracks; ///< none for silence, or from an earlier analysis

    bool operator==(const Part&) const = default;
};

/// The level of even slices of the file, linear, with 255 for the loudest.
using Waveform = std::array<std::uint8_t, 192>;

/// All that is known about one sound file.
struct Analysis {
    audio::AudioFormat format;
    double durationS = 0;
    std::uint64_t audioHash = 0; ///< of the decoded samples, so names and tags do not change it
    Waveform waveform{};

    /// Named by `summaryKeys()`; NaN where undefined.
    std::vector<float> descriptors;

    /// From the start of the first event to the end of the last. No verdicts for silence.
    Part whole;
    /// The takes in the file, in order. A lone event equals `whole`; silence has none.
    std::vector<Part> events;

    std::optional<duplicates::Fingerprint> fingerprint; ///< none for silence

    metadata::Metadata metadata;
    std::string warning; ///< what is damaged in the file, or past a limit; empty if nothing

    duplicates::LevelTrack levelTrack; ///< by which `duplicates::align` follows an edit

    /// Of all that the analysis took from the headers: format, layout, markers and warnings. With
    /// `audioHash` it tells whether a changed file needs a new analysis. 0 if it is not known.
    std::uint64_t headersHash = 0;
    std::uint64_t layoutHash = 0; ///< of the channel layout alone, which decides the mono mix
};

} // namespace sonomorph::analysis
