#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::cli {

/// Writes a line to standard output. Throws if it cannot be written. On a terminal, what would
/// steer that is shown as a sign.
void printLine(std::string_view line);

/// Sends on what has been printed, for a reader that is waiting. Throws like `printLine`.
void flushOutput();

/// Writes one line, after the program's name, to standard error.
void printWarning(std::string_view line);

/// Shows a line of progress on standard error, in place of the last; an empty one wipes it.
/// Unless that is a terminal, it writes a line only every few seconds.
void showProgress(std::string_view line);

/// Lines in aligned columns, for people. A column of numbers is set to the right. Cells may hold
/// any bytes: what would steer a terminal is shown as a sign.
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
