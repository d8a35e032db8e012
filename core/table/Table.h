#pragma once

#include "core/table/Csv.h"
#include "core/text/Encoding.h"
#include "core/text/TextFile.h"

#include <functional>

namespace sonomorph::table {

/// A column's name without letter case, spaces, hyphens and underscores: "Cat Id" is "CatID".
std::string columnKeyOf(std::string_view name);

/// A table as a person or a spreadsheet saved it, read a row at a time in little memory.
///
/// Cells are separated by commas, semicolons, tabs or what a `sep=` line names, in any encoding
/// that `decodeText` knows and with any line ends. The header is the first row that has all of
/// the required columns; titles above it, empty rows and repeats of it are passed over.
class Table {
public:
    static constexpr std::size_t mostMegabytes = 256;
    static constexpr std::size_t mostCells = 50'000'000;

    /// A failure does not repeat the path.
    static Result<Table> open(const std::filesystem::path& path,
                              const std::vector<std::string>& requiredColumns);
    static Result<Table> parse(std::string bytes, const std::vector<std::string>& requiredColumns);

    /// As written in the header.
    const std::vector<std::string>& columns() const { return columns_; }
    /// By `columnKeyOf`.
    std::optional<std::size_t> findColumn(std::string_view name) const;

    /// Passes on each row, with one cell a column, until the first failure: the table's or that
    /// of `visit`. It can be called once.
    using Visitor = std::function<std::optional<Failure>(const TableRow&)>;
    std::optional<Failure> forEachRow(const Visitor& visit);

    /// Reads a decimal point or comma, with or without groups of thousands. Fails, naming the
    /// line, on anything else, also on an empty cell and on a "1,234" that could be either.
    Result<double> number(const TableRow& row, std::size_t column) const;

    /// From 0 to 1; none for a pipe.
    std::optional<double> shareRead() const { return bytes_.shareRead(); }
    /// Whether some of what has been read was taken for Windows-1252.
    bool hasGuessedEncoding() const { return hasGuessedEncoding_; }

private:
    explicit Table(text::ByteStream bytes) : bytes_(std::move(bytes)) {}

    static Result<Table> begin(text::ByteStream bytes, const std::vector<std::string>& required);
    std::optional<Failure> decodeMore();
    /// Takes each block's text in turn. Zeros may pad a table, but not lie within it.
    bool findsZeroWithin(std::string_view text);
    /// The next row as it is written; none at the end.
    Result<std::optional<TableRow>> nextWritten();
    Result<std::optional<TableRow>> nextRow();

    text::ByteStream bytes_;
    std::optional<text::TextEncoding> encoding_;
    std::string undecoded_;
    std::string text_;
    std::size_t textPlace_ = 0;
    std::size_t line_ = 1;
    bool hasAnyText_ = false;
    bool hasZeroAfterText_ = false;
    bool hasAllText_ = false;
    bool hasGuessedEncoding_ = false;

    char separator_ = ',';
    std::vector<std::string> columns_;
    std::vector<TableRow> firstRows_; ///< read ahead, to tell how a column writes its numbers
    std::size_t rowCount_ = 0;
    bool areRowsFull_ = true; ///< so far, each has written all its cells
};

} // namespace sonomorph::table
