#include "db/search/query/Results.h"

#include "core/analysis/similarity/Summary.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

constexpr double firstBinStartS = 1.0 / 32;
constexpr double binsPerOctave = 4;

} // namespace

double durationBinStartS(std::size_t bin) {
    return firstBinStartS * std::exp2(static_cast<double>(bin) / binsPerOctave);
}

std::size_t durationBinOf(double durationS) {
    const double bin = binsPerOctave * std::log2(std::max(1.0, durationS / firstBinStartS));
    return static_cast<std::size_t>(std::min<double>(bin, durationBinCount - 1));
}

std::optional<float> sourceLikenessOf(const Results& results, SoundId sound, PartNumber part) {
    for (std::size_t place = 0; place < results.sourceLikenesses.size(); ++place) {
        if (results.hits[place].sound == sound && results.hits[place].part == part) {
            return results.sourceLikenesses[place];
        }
    }
    return std::nullopt;
}

std::optional<similarity::AspectValues>
explainLikeness(std::span<const similarity::Likeness> likenesses, const analysis::Part& part,
                const std::function<std::vector<float>()>& descriptors) {
    for (const similarity::Likeness& likeness : likenesses) {
        if (likeness.like.empty()) {
            break;
        }
        if (likeness.space == similarity::signatureSpace(part.signatureVersion)) {
            return similarity::Ranker(likeness).explain(part.signature);
        }
        if (likeness.space == similarity::summarySpace) {
            return similarity::Ranker(likeness).explain(similarity::summaryOf(descriptors()));
        }
    }
    return std::nullopt;
}

} // namespace sonomorph::db
