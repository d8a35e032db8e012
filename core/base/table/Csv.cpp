#include "core/base/table/Csv.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"

#include <algorithm>
#include <array>

namespace sonomorph::table {
namespace {

/// Whether a spreadsheet would run the text as a formula. Skips leading apostrophes, so that the
/// guarding apostrophe can later be removed unambiguously.
bool needsGuard(std::string_view text) {
    text = text::trimmed(text);
    while (text.starts_with('\'')) {
        text = text::trimmed(text.substr(1));
    }
    return !text.empty() && std::string_view("=+-@").find(text.front()) != std::string_view::npos;
}

std::string unguarded(std::string_view cell) {
    cell = text::trimmed(cell);
    return std::string(cell.starts_with('\'') && needsGuard(cell) ? text::trimmed(cell.substr(1))
                                                                  : cell);
}

} // namespace

std::string csvCell(std::string_view text) {
    std::string cell = text::repairUtf8(text);
    std::erase(cell, '\0');
    if (needsGuard(cell)) {
        cell.insert(0, 1, '\'');
    }
    if (cell.find_first_of(",;\t\"\r\n") == std::string::npos) {
        return cell;
    }
    std::string quoted = "\"";
    for (const char character : cell) {
        quoted.append(character == '"' ? 2 : 1, character);
    }
    return quoted + '"';
}

Result<TableRow> RowReader::next() {
    TableRow row{line_, {}};
    const bool endsInQuote = text_.ends_with('"');
    while (true) {
        const std::size_t cellLine = line_;
        const std::optional<std::string> cell = takeCell();
        if (!cell) {
            return Failure{"line " + std::to_string(cellLine) +
                           " opens a quote that is never closed"};
        }
        row.cells.push_back(unguarded(*cell));
        if (!text_.starts_with(separator_)) {
            break;
        }
        text_.remove_prefix(1);
    }
    row.writtenCells = row.cells.size();
    row.isOpenEnded = text_.empty() && !endsInQuote;
    takeLineEnd();
    while (!row.cells.empty() && row.cells.back().empty()) {
        row.cells.pop_back();
    }
    return row;
}

std::optional<std::string> RowReader::takeCell() {
    const auto takeUntil = [this](std::string_view stops) {
        const std::string_view taken = text_.substr(0, text_.find_first_of(stops));
        text_.remove_prefix(taken.size());
        return taken;
    };
    text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
    std::string cell;
    if (text_.starts_with('"')) {
        text_.remove_prefix(1);
        while (true) {
            cell += takeUntil("\"\r\n");
            if (text_.empty()) {
                return std::nullopt;
            }
            if (text_.front() != '"') {
                cell += '\n';
                takeLineEnd();
                continue;
            }
            text_.remove_prefix(1);
            if (!text_.starts_with('"')) {
                break;
            }
            cell += '"';
            text_.remove_prefix(1);
        }
    }
    const std::array<char, 3> ends{separator_, '\r', '\n'};
    cell += takeUntil({ends.data(), ends.size()});
    return cell;
}

void RowReader::takeLineEnd() {
    text_.remove_prefix(std::min<std::size_t>(text_.starts_with("\r\n") ? 2 : 1, text_.size()));
    ++line_;
}

} // namespace sonomorph::table
