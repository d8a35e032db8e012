#pragma once

#include "core/base/table/Csv.h"

#include <filesystem>
#include <functional>

namespace sonomorph::table {

/// A column's name without letter case, spaces, hyphens and underscores: "Cat Id" is "CatID".
std::string columnKeyOf(std::string_view name);

/// A table as a person or a spreadsheet saved it.
///
/// Cells are separated by commas, semicolons, tabs or what a `sep=` line names, in any encoding
/// that `decodeText` knows and with any line ends. The header is the first row that has all of
/// the required columns; titles above it, empty rows and repeats of it are passed over.
class Table {
public:
    static constexpr std::size_t mostMegabytes = 256;
    static constexpr std::size_t mostCells = 50'000'000;

    /// The reason of a failure does not include the path.
    static Result<Table> open(const std::filesystem::path& path,
                              const std::vector<std::string>& requiredColumns);
    static Result<Table> parse(std::string_view bytes,
                               const std::vector<std::string>& requiredColumns);

    /// As written in the header.
    const std::vector<std::string>& columns() const { return columns_; }
    /// Compares names by their `columnKeyOf`.
    std::optional<std::size_t> findColumn(std::string_view name) const;

    /// Visits each row, padded to one cell per column, until the table or `visit` reports a
    /// failure. Can be called only once.
    using Visitor = std::function<std::optional<Failure>(const TableRow&)>;
    std::optional<Failure> forEachRow(const Visitor& visit);

    /// Reads a decimal point or comma, with or without groups of thousands. Fails, naming the
    /// line, on anything else, also on an empty cell and on a "1,234" that could be either.
    Result<double> number(const TableRow& row, std::size_t column) const;

    /// From 0 to 1.
    double shareRead() const {
        return static_cast<double>(textPlace_) / static_cast<double>(text_.size());
    }
    /// Empty if the table is in Unicode.
    const std::string& encodingWarning() const { return encodingWarning_; }

private:
    Table() = default;

    /// The next row as it is written; none at the end.
    Result<std::optional<TableRow>> nextWritten();
    Result<std::optional<TableRow>> nextRow();

    std::string text_;
    std::string encodingWarning_;
    std::size_t textPlace_ = 0;
    std::size_t line_ = 1;

    char separator_ = ',';
    std::vector<std::string> columns_;
    std::vector<TableRow> firstRows_; ///< read ahead, to detect each column's decimal mark
    std::size_t rowCount_ = 0;
    bool areRowsFull_ = true; ///< whether every row so far had all its cells
};

} // namespace sonomorph::table
