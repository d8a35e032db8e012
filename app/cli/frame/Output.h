#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::cli {

/// Writes a line to standard output, and throws if that fails. On a terminal, control characters
/// other than newline and tab are replaced, so that they cannot act as escape sequences.
void printLine(std::string_view line);

/// Flushes standard output, for a reader that is waiting. Throws like `printLine`.
void flushOutput();

/// Writes one line, after the program's name, to standard error.
void printWarning(std::string_view line);

/// Shows a line of progress on standard error, in place of the last; an empty one wipes it.
/// Unless that is a terminal, it writes a line only every few seconds.
void showProgress(std::string_view line);

/// A human-readable table, with numeric columns right-aligned. Cells may hold any bytes: control
/// characters are replaced by U+FFFD or a space.
class TextTable {
public:
    TextTable() = default;
    explicit TextTable(std::vector<std::string> headings);

    void addRow(std::vector<std::string> cells);
    void print() const;

private:
    bool holdsNumbers(std::size_t column) const;

    std::vector<std::vector<std::string>> rows_;
    std::size_t headingRows_ = 0;
};

} // namespace sonomorph::cli
