#pragma once

#include "core/analysis/learning/Matrix.h"

#include <string>

namespace sonomorph::similarity {

/// A line with the matrix's size and `stepsInOne`, and then its rows in whole numbers of steps.
std::string matrixText(const learning::Matrix& matrix, long stepsInOne);

/// Reads such texts one after another.
class MatrixReader {
public:
    explicit MatrixReader(std::string_view text) : text_(text) {}

    /// False from the first damaged matrix on.
    bool isIntact() const { return isIntact_; }

    learning::Matrix matrix();

private:
    long number();

    std::string_view text_;
    bool isIntact_ = true;
};

} // namespace sonomorph::similarity
