#pragma once

#include "core/base/Result.h"

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::table {

struct TableRow {
    std::size_t line = 0;           ///< where it starts in the file, from 1
    std::vector<std::string> cells; ///< valid UTF-8, trimmed
};

/// A column's name without letter case, spaces, hyphens and underscores: "Cat Id" is "CatID".
std::string columnKeyOf(std::string_view name);

/// A table as a person or a spreadsheet saved it.
struct Table {
    std::vector<std::string> columns; ///< as written in the header
    std::vector<TableRow> rows;       ///< none is empty, and each has one cell a column
    char separator = ',';

    /// By `columnKeyOf`.
    std::optional<std::size_t> findColumn(std::string_view name) const;

    /// Reads a decimal point or comma, with or without groups of thousands. Fails, naming the
    /// line, on anything else, also on an empty cell and on a "1,234" that could be either.
    Result<double> number(const TableRow& row, std::size_t column) const;
};

/// Reads cells separated by commas, semicolons, tabs or what a `sep=` line names, in any encoding
/// that `decodeText` knows and with any line ends. The header is the first row that has all of
/// `requiredColumns`; titles above it, empty rows and repeats of it are passed over.
Result<Table> parseTable(std::string_view bytes, const std::vector<std::string>& requiredColumns);

/// The same for a file. A failure does not repeat the path.
Result<Table> readTable(const std::filesystem::path& path,
                        const std::vector<std::string>& requiredColumns);

} // namespace sonomorph::table
