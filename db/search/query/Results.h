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

/// A condition whose removal would give an empty search some results.
struct Relaxation {
    Condition condition;
    std::size_t sounds = 0; ///< that match without it
};

/// How the words of a semantic search were interpreted.
struct WordSenses {
    bool isKnown = false;            ///< to the model or the library
    bool isGuess = false;            ///< the model knows only words that are somewhat like them
    std::size_t namedExamples = 0;   ///< sounds whose text has the words, used as examples
    std::vector<std::string> labels; ///< the model's labels that the words were mapped to
};

struct Results {
    std::vector<Hit> hits;     ///< one per file, in the query's order and up to its limit
    std::size_t matches = 0;   ///< regardless of the limit, and without near matches
    std::size_t nearCount = 0; ///< the hits at the end that are only near
    std::size_t folded = 0;    ///< matching files hidden as duplicates of another match
    std::size_t byEar = 0;     ///< of the matches, those found only by their embeddings
    std::size_t bySynonym = 0; ///< and those that have only a synonym of some word
    std::size_t searched = 0;
    /// The events, in order, of the hits that `opens` selected. An event that does not meet the
    /// query scores 0.
    std::map<SoundId, std::vector<Hit>> events;

    /// How many sounds would match with only that class set in its profile.
    morphology::PerProfile<std::array<std::size_t, morphology::maxClassCount>> classCounts;
    /// How many sounds of each duration match all but the range of durations.
    std::array<std::size_t, durationBinCount> durationCounts{};

    TextAdvice text;

    /// If nothing matches: each condition whose removal alone would help, the most helpful first.
    std::vector<Relaxation> relaxations;

    /// The examples in each vector space that they all share, best space first. A
    /// part is scored in the first of these that it has too. Empty if the query has none.
    std::vector<similarity::Likeness> likenesses;
    /// The embedding similarity (aspect `source`) of the first hits; empty if it was not used.
    std::vector<std::optional<float>> sourceLikenesses;

    std::optional<WordSenses> words; ///< set if the query uses `about` or `findsByEar`
    /// Why embeddings could not be used in full, and what to do about it; usually empty.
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
