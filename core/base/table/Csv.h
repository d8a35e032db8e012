#pragma once

#include "core/base/Result.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::table {

struct TableRow {
    std::size_t line = 0;           ///< where it starts in the file, from 1
    std::vector<std::string> cells; ///< valid UTF-8, trimmed
    std::size_t writtenCells = 0;   ///< counting the empty cells at the end
    /// The text ends inside the row's last cell, with no quote or line end, as in a truncated copy.
    bool isOpenEnded = false;
};

/// Text as one cell of a CSV file, in valid UTF-8 and quoted if need be. Text that a spreadsheet
/// would run as a formula gets an apostrophe in front, which `RowReader` removes again.
/// Write numbers directly: this would guard a negative one too.
std::string csvCell(std::string_view text);

/// Cuts UTF-8 text into rows of cells, with quotes as in RFC 4180.
class RowReader {
public:
    RowReader(std::string_view text, char separator, std::size_t line = 1)
        : text_(text), separator_(separator), line_(line) {}

    bool atEnd() const { return text_.empty(); }
    std::size_t bytesLeft() const { return text_.size(); }
    std::size_t line() const { return line_; }

    /// The next row, without the empty cells at its end. Fails on a quote that is never closed.
    Result<TableRow> next();

private:
    std::optional<std::string> takeCell();
    void takeLineEnd();

    std::string_view text_;
    char separator_;
    std::size_t line_;
};

} // namespace sonomorph::table
