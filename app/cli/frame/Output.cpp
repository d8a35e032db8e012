#include "app/cli/frame/Output.h"

#include "core/base/system/Console.h"
#include "core/base/text/Numbers.h"
#include "core/base/text/Printable.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <system_error>
#include <utf8proc.h>

namespace sonomorph::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds logInterval{5};

/// Calls `visit` with each character of valid UTF-8 and its bytes.
void forEachCharacter(std::string_view text, const auto& visit) {
    while (!text.empty()) {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                             static_cast<utf8proc_ssize_t>(text.size()), &character);
        const std::size_t size = length > 0 ? static_cast<std::size_t>(length) : 1;
        visit(character, text.substr(0, size));
        text.remove_prefix(size);
    }
}

std::size_t widthOf(std::string_view text) {
    int width = 0;
    forEachCharacter(
        text, [&](int character, std::string_view) { width += utf8proc_charwidth(character); });
    return static_cast<std::size_t>(width);
}

void checkOutput() {
    if (std::ferror(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write the output");
    }
}

} // namespace

void printLine(std::string_view line) {
    static const bool isSeen = system::outputGoesToTerminal();
    const std::string safe = isSeen ? text::printable(line, U"\n\t") : "";
    line = isSeen ? safe : line;
    std::fwrite(line.data(), 1, line.size(), stdout);
    std::fputc('\n', stdout);
    checkOutput();
}

void flushOutput() {
    std::fflush(stdout);
    checkOutput();
}

void printWarning(std::string_view line) {
    showProgress({});
    std::fputs(("sonomorph-cli: " + text::printable(line) + "\n").c_str(), stderr);
}

void showProgress(std::string_view line) {
    static Clock::time_point lastLogged = Clock::now();
    static bool showing = false;
    if (system::errorsGoToTerminal()) {
        if (showing || !line.empty()) {
            std::fputs(("\r" + text::printable(line) + "\033[K").c_str(), stderr);
        }
        showing = !line.empty();
    } else if (!line.empty() && Clock::now() - lastLogged >= logInterval) {
        lastLogged = Clock::now();
        std::fputs((text::printable(line) + "\n").c_str(), stderr);
    }
}

TextTable::TextTable(std::vector<std::string> headings) : headingRows_(1) {
    addRow(std::move(headings));
}

void TextTable::addRow(std::vector<std::string> cells) {
    for (std::string& cell : cells) {
        cell = text::printable(cell);
    }
    rows_.push_back(std::move(cells));
}

bool TextTable::holdsNumbers(std::size_t column) const {
    bool any = false;
    for (std::size_t row = headingRows_; row < rows_.size(); ++row) {
        const std::string cell = column < rows_[row].size() ? rows_[row][column] : "";
        if (text::parseNumber(cell)) {
            any = true;
        } else if (!cell.empty() && cell != "-") {
            return false;
        }
    }
    return any;
}

void TextTable::print() const {
    std::vector<std::string> lines(rows_.size());
    std::size_t columns = 0;
    for (const std::vector<std::string>& row : rows_) {
        columns = std::max(columns, row.size());
    }
    for (std::size_t column = 0; column < columns; ++column) {
        const auto cellOf = [&](const std::vector<std::string>& row) {
            return column < row.size() ? std::string_view(row[column]) : std::string_view();
        };
        std::size_t width = 0;
        for (const std::vector<std::string>& row : rows_) {
            width = std::max(width, widthOf(cellOf(row)));
        }
        const bool toRight = holdsNumbers(column);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const std::string_view cell = cellOf(rows_[row]);
            const std::size_t padding = width - widthOf(cell);
            lines[row].append(toRight ? padding : 0, ' ').append(cell);
            lines[row].append(toRight ? 2 : padding + 2, ' ');
        }
    }
    for (const std::string& line : lines) {
        printLine(std::string_view(line).substr(0, line.find_last_not_of(' ') + 1));
    }
}

} // namespace sonomorph::cli
