#pragma once

#include "core/base/Result.h"
#include "core/table/Table.h"

#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::table {

/// Text as one cell of a CSV file, in valid UTF-8 and quoted if need be. Text that a spreadsheet
/// would run as a formula gets an apostrophe in front, which `RowReader` removes again.
/// Write numbers directly: this would guard a negative one too.
std::string csvCell(std::string_view text);

/// Cuts UTF-8 text into rows of cells, with quotes as in RFC 4180.
class RowReader {
public:
    RowReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

    bool atEnd() const { return text_.empty(); }

    /// The next row, without the empty cells at its end. Fails on a quote that is never closed.
    Result<TableRow> next();

private:
    std::optional<std::string> takeCell();
    void takeLineEnd();

    std::string_view text_;
    char separator_;
    std::size_t line_ = 1;
};

} // namespace sonomorph::table
