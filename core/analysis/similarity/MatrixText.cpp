#include "core/analysis/similarity/MatrixText.h"

#include <charconv>
#include <cmath>

namespace sonomorph::similarity {

std::string matrixText(const learning::Matrix& matrix, long stepsInOne) {
    std::string text = std::to_string(matrix.rows()) + " " + std::to_string(matrix.columns()) +
                       " " + std::to_string(stepsInOne) + "\n";
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (const float value : matrix.row(row)) {
            text +=
                std::to_string(std::lround(double{value} * static_cast<double>(stepsInOne))) + " ";
        }
        text.back() = '\n';
    }
    return text;
}

learning::Matrix MatrixReader::matrix() {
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

long MatrixReader::number() {
    long value = 0;
    const auto [end, error] = std::from_chars(text_.begin(), text_.end(), value);
    isIntact_ = isIntact_ && error == std::errc{};
    text_ = {end == text_.end() ? end : end + 1, text_.end()};
    return value;
}

} // namespace sonomorph::similarity
