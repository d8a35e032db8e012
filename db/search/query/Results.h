#pragma once

#include "db/search/query/Query.h"
#include "db/search/query/TextAdvice.h"
#include "db/store/sounds/Sounds.h"

#include <functional>

namespace sonomorph::db {

/// The histogram has four bins an octave from 1/32 s to 512 s; the outer bins take what is beyond.
inline constexpr std::size_t durationBinCount = 56;

/// Where a bin begins; `durationBinCount` gives the end of the last.
double durationBinStartS(std::size_t bin);
std::size_t durationBinOf(double durationS);

/// A way out of an empty result.
struct Relaxation {
    Condition condition;
    std::size_t sounds = 0; ///< that match without it
};

/// What was made of the words that sounds should be about.
struct WordSenses {
    bool isKnown = false;            ///< to the model or the library
    bool isGuess = false;            ///< the model knows only words that are somewhat like them
    std::size_t namedExamples = 0;   ///< sounds that bear the words, and showed what they mean
    std::vector<std::string> labels; ///< of the model, which they were taken for
};

struct Results {
    std::vector<Hit> hits;   ///< one a file, in the query's order and up to its limit
    std::size_t matches = 0; ///< however low the limit
    std::size_t folded = 0;  ///< files that match too, but stand behind another of their recording
    std::size_t byEar = 0;   ///< of the matches, those that only sound like the text
    std::size_t bySynonym = 0; ///< and those that have only a synonym of some word
    std::size_t searched = 0;
    /// The events of the hits that were to be opened, in order; with a score of 0 if one does not
    /// meet the query.
    std::map<SoundId, std::vector<Hit>> events;

    /// How many sounds would match with only that class set in its profile.
    morphology::PerProfile<std::array<std::size_t, morphology::maxClassCount>> classCounts;
    /// How many sounds of each duration match all but the range of durations.
    std::array<std::size_t, durationBinCount> durationCounts{};

    TextAdvice text;

    /// If nothing matches: each condition whose removal alone would help, the most helpful first.
    std::vector<Relaxation> relaxations;

    /// The examples and the sketch in each space that has all of them, the best space first. A
    /// part is scored in the first that it has too. Empty if the query has neither.
    std::vector<similarity::Likeness> likenesses;
    /// For each of the first hits, how alike it is in the aspect `source`; empty without that.
    std::vector<std::optional<float>> sourceLikenesses;

    std::optional<WordSenses> words; ///< if the query is about any, or finds them by ear
    /// Why the listening model did less than it should have, and what to do; mostly empty.
    std::string modelWarning;
};

/// From `sourceLikenesses`.
std::optional<float> sourceLikenessOf(const Results& results, SoundId sound, PartNumber part);

/// How alike a part is to the liked examples in each aspect; none without any, or without a space
/// in common. `descriptors` gives those of its file, and is called only if they are needed.
std::optional<similarity::AspectValues>
explainLikeness(std::span<const similarity::Likeness> likenesses, const analysis::Part& part,
                const std::function<std::vector<float>()>& descriptors);

} // namespace sonomorph::db
