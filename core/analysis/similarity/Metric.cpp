#include "core/analysis/similarity/Metric.h"

#include "core/analysis/similarity/MatrixText.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace sonomorph::similarity {
namespace {

constexpr std::string_view shippedText =
#include "models/similarity.txt.inc"
    ;

constexpr std::string_view summaryText =
#include "models/summary.txt.inc"
    ;

/// `Metric::unrelated` of each released version, from 1. It is all that is needed to go on
/// comparing that version's signatures with each other.
constexpr std::array<AspectValues, 1> releasedUnrelated{
    {{156682, 65247, 13104, 12046, 4319, 1335}}};

Metric builtIn(std::string_view text) {
    Result<Metric> metric = Metric::fromText(text);
    if (!metric) {
        throw std::logic_error("a built-in metric is damaged: " + metric.failure().reason);
    }
    return std::move(*metric);
}

} // namespace

std::string Metric::toText() const {
    std::string text;
    for (const FeatureMap* featureMap : {&timbre, &dynamics, &rhythm}) {
        text += matrixText(featureMap->quantiles, 10000);
        text += matrixText(featureMap->axes,
                           std::lround(500 / (dsp::peakOf(featureMap->axes.values()) + 1e-6F)) + 1);
    }
    learning::Matrix distances;
    distances.appendRow(unrelated);
    return text + matrixText(distances, 1);
}

Result<Metric> Metric::fromText(std::string_view text) {
    MatrixReader reader(text);
    Metric metric;
    for (FeatureMap* featureMap : {&metric.timbre, &metric.dynamics, &metric.rhythm}) {
        featureMap->quantiles = reader.matrix();
        featureMap->axes = reader.matrix();
    }
    const learning::Matrix distances = reader.matrix();
    if (!reader.isIntact() || distances.values().size() != aspectCount) {
        return Failure{"it is not a whole metric"};
    }
    std::ranges::copy(distances.values(), metric.unrelated.begin());
    return metric;
}

const Metric& shippedMetric() {
    static const Metric metric = builtIn(shippedText);
    return metric;
}

const Metric& summaryMetric() {
    static const Metric metric = builtIn(summaryText);
    return metric;
}

std::optional<AspectValues> unrelatedIn(Space space) {
    if (space == signatureSpace()) {
        return shippedMetric().unrelated;
    }
    if (space == summarySpace) {
        return summaryMetric().unrelated;
    }
    const auto place = static_cast<std::size_t>(space.version - 1);
    return space.name == signatureSpace().name && place < releasedUnrelated.size()
               ? std::optional(releasedUnrelated[place])
               : std::nullopt;
}

} // namespace sonomorph::similarity
