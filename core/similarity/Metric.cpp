#include "core/similarity/Metric.h"

#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <charconv>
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

/// All that is kept of the released metrics, by version from 1: enough to go on comparing the
/// signatures that they made with each other, and with sketches.
constexpr std::array<AspectValues, 1> releasedUnrelated{
    {{156682, 65247, 13104, 12046, 4319, 1335}}};

Metric builtIn(std::string_view text) {
    Result<Metric> metric = Metric::fromText(text);
    if (!metric) {
        throw std::logic_error("a built-in metric is damaged: " + metric.failure().reason);
    }
    return std::move(*metric);
}

void write(std::string& text, const learning::Matrix& matrix, long stepsInOne) {
    text += std::to_string(matrix.rows()) + " " + std::to_string(matrix.columns()) + " " +
            std::to_string(stepsInOne) + "\n";
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (const float value : matrix.row(row)) {
            text +=
                std::to_string(std::lround(double{value} * static_cast<double>(stepsInOne))) + " ";
        }
        text.back() = '\n';
    }
}

class Reader {
public:
    explicit Reader(std::string_view text) : text_(text) {}

    bool isIntact() const { return isIntact_; }

    learning::Matrix matrix() {
        const long rows = number();
        const long columns = number();
        const long stepsInOne = number();
        isIntact_ =
            isIntact_ && rows > 0 && rows < 1000 && columns > 0 && columns < 1000 && stepsInOne > 0;
        learning::Matrix result = isIntact_ ? learning::Matrix(static_cast<std::size_t>(rows),
                                                               static_cast<std::size_t>(columns))
                                            : learning::Matrix();
        for (float& value : result.values()) {
            value = static_cast<float>(number()) / static_cast<float>(stepsInOne);
        }
        return result;
    }

private:
    long number() {
        long value = 0;
        const auto [end, error] = std::from_chars(text_.begin(), text_.end(), value);
        isIntact_ = isIntact_ && error == std::errc{};
        text_ = {end == text_.end() ? end : end + 1, text_.end()};
        return value;
    }

    std::string_view text_;
    bool isIntact_ = true;
};

} // namespace

std::string Metric::toText() const {
    std::string text;
    for (const Embedding* embedding : {&timbre, &dynamics, &rhythm}) {
        write(text, embedding->quantiles, 10000);
        write(text, embedding->axes,
              std::lround(500 / (dsp::peakOf(embedding->axes.values()) + 1e-6F)) + 1);
    }
    learning::Matrix distances;
    distances.appendRow(unrelated);
    write(text, distances, 1);
    return text;
}

Result<Metric> Metric::fromText(std::string_view text) {
    Reader reader(text);
    Metric metric;
    for (Embedding* embedding : {&metric.timbre, &metric.dynamics, &metric.rhythm}) {
        embedding->quantiles = reader.matrix();
        embedding->axes = reader.matrix();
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
