#pragma once

#include <cassert>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

namespace sonomorph::learning {

/// A row-major table of numbers.
template <class Number>
class BasicMatrix {
public:
    BasicMatrix() = default;
    BasicMatrix(std::size_t rows, std::size_t columns)
        : rows_(rows), columns_(columns), values_(rows * columns) {}
    BasicMatrix(std::initializer_list<std::initializer_list<Number>> rows) {
        for (const std::initializer_list<Number>& values : rows) {
            appendRow({values.begin(), values.size()});
        }
    }

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }

    Number& operator()(std::size_t down, std::size_t across) {
        return values_[down * columns_ + across];
    }
    Number operator()(std::size_t down, std::size_t across) const {
        return values_[down * columns_ + across];
    }

    std::span<Number> values() { return values_; }
    std::span<const Number> values() const { return values_; }
    std::span<Number> row(std::size_t index) {
        return values().subspan(index * columns_, columns_);
    }
    std::span<const Number> row(std::size_t index) const {
        return values().subspan(index * columns_, columns_);
    }

    /// The first row sets the number of columns.
    void appendRow(std::span<const Number> values) {
        assert(rows_ == 0 || values.size() == columns_);
        columns_ = values.size();
        values_.insert(values_.end(), values.begin(), values.end());
        ++rows_;
    }

    bool operator==(const BasicMatrix&) const = default;

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<Number> values_;
};

using Matrix = BasicMatrix<float>;
using DoubleMatrix = BasicMatrix<double>;

} // namespace sonomorph::learning
