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
    static const Result<Metric> metric = Metric::fromText(shippedText);
    if (!metric) {
        throw std::logic_error("the built-in metric is damaged: " + metric.failure().reason);
    }
    return *metric;
}

} // namespace sonomorph::similarity
