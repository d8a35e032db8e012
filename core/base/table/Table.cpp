#include "core/base/table/Table.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/TextFile.h"

#include <algorithm>
#include <cassert>
#include <set>

namespace sonomorph::table {
namespace {

constexpr std::size_t mostRowsAboveHeader = 100;
constexpr std::size_t rowsReadAhead = 100;

std::string lineName(const TableRow& row) {
    return "line " + std::to_string(row.line);
}

std::string_view separatorsToTry(std::string_view text) {
    const std::string_view line = text.substr(text.starts_with('"') ? 1 : 0, 5);
    const bool isNamed = line.size() == 5 && text::lowerAscii(line).starts_with("sep=") &&
                         std::string_view(",;\t|:").find(line.back()) != std::string_view::npos;
    return isNamed ? line.substr(4) : "\t;,|";
}

struct Header {
    TableRow row;
    char separator;
    RowReader rest;
    std::vector<std::string> missing;

    bool isBetterThan(const Header& other) const {
        if (missing.size() != other.missing.size()) {
            return missing.size() < other.missing.size();
        }
        // A title may be a single word that is also a column's name.
        return row.cells.size() > other.row.cells.size() &&
               (other.row.cells.size() <= 1 || row.line == other.row.line);
    }
};

/// The row that comes closest to being the header, with any separator.
Header findHeader(std::string_view text, const std::vector<std::string>& required) {
    Header best{{}, ',', RowReader({}, ','), required};
    for (const char separator : separatorsToTry(text)) {
        RowReader reader(text, separator);
        for (std::size_t count = 0; count < mostRowsAboveHeader && !reader.atEnd(); ++count) {
            const Result<TableRow> row = reader.next();
            if (!row) {
                break;
            }
            Header candidate{*row, separator, reader, required};
            std::erase_if(candidate.missing, [&row](const std::string& name) {
                return std::ranges::find(row->cells, columnKeyOf(name), columnKeyOf) !=
                       row->cells.end();
            });
            if (candidate.isBetterThan(best)) {
                best = std::move(candidate);
            }
        }
    }
    return best;
}

std::string listed(const std::vector<std::string>& names) {
    constexpr std::size_t mostShown = 12;
    std::string list;
    for (std::size_t index = 0; index < std::min(names.size(), mostShown); ++index) {
        list += (index > 0 ? ", \"" : "\"") + text::repairUtf8(names[index].substr(0, 60)) + '"';
    }
    return names.size() > mostShown ? list + ", …" : list;
}

std::optional<Failure> faultOf(const Header& header) {
    if (header.row.cells.empty()) {
        return Failure{"the table is empty; it needs a header with " + listed(header.missing)};
    }
    if (!header.missing.empty()) {
        return Failure{"the table has no column " + listed(header.missing) + "; " +
                       lineName(header.row) + " has " + listed(header.row.cells)};
    }
    std::set<std::string> seen;
    for (const std::string& name : header.row.cells) {
        if (!name.empty() && !seen.insert(columnKeyOf(name)).second) {
            return Failure{lineName(header.row) + " has two columns named " + listed({name})};
        }
    }
    return std::nullopt;
}

} // namespace

std::string columnKeyOf(std::string_view name) {
    std::string key = text::lowerAscii(name);
    std::erase_if(key, [](char each) { return each == ' ' || each == '-' || each == '_'; });
    return key;
}

Result<Table> Table::open(const std::filesystem::path& path,
                          const std::vector<std::string>& requiredColumns) {
    const Result<std::string> bytes = text::readTextFile(path, mostMegabytes);
    return bytes ? parse(*bytes, requiredColumns) : bytes.failure();
}

std::optional<std::size_t> Table::findColumn(std::string_view name) const {
    const auto index = static_cast<std::size_t>(
        std::ranges::find(columns_, columnKeyOf(name), columnKeyOf) - columns_.begin());
    return index < columns_.size() ? std::optional(index) : std::nullopt;
}

std::optional<Failure> Table::forEachRow(const Visitor& visit) {
    for (const TableRow& row : firstRows_) {
        if (std::optional<Failure> failure = visit(row)) {
            return failure;
        }
    }
    while (true) {
        const Result<std::optional<TableRow>> row = nextRow();
        if (!row || !*row) {
            return row ? std::nullopt : std::optional(row.failure());
        }
        if (std::optional<Failure> failure = visit(**row)) {
            return failure;
        }
    }
}

Result<Table> Table::parse(std::string_view bytes,
                           const std::vector<std::string>& requiredColumns) {
    assert(!requiredColumns.empty());
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        return Failure{"this is a workbook; save its sheet as CSV"};
    }
    Table table;
    table.text_ = text::decodeText(bytes);
    table.encodingWarning_ = text::encodingWarning(bytes);
    // NUL bytes may pad a table, but must not occur within it.
    if (text::trimmed(table.text_).find('\0') != std::string_view::npos) {
        return Failure{"this is not a text file; save the table as CSV"};
    }
    const Header header = findHeader(table.text_, requiredColumns);
    if (const std::optional<Failure> fault = faultOf(header)) {
        return *fault;
    }
    table.columns_ = header.row.cells;
    table.separator_ = header.separator;
    table.textPlace_ = table.text_.size() - header.rest.bytesLeft();
    table.line_ = header.rest.line();
    while (table.firstRows_.size() < rowsReadAhead) {
        Result<std::optional<TableRow>> row = table.nextRow();
        if (!row) {
            return row.failure();
        }
        if (!*row) {
            break;
        }
        table.firstRows_.push_back(std::move(**row));
    }
    return table;
}

Result<std::optional<TableRow>> Table::nextWritten() {
    if (textPlace_ == text_.size()) {
        return std::optional<TableRow>();
    }
    RowReader reader(std::string_view(text_).substr(textPlace_), separator_, line_);
    Result<TableRow> row = reader.next();
    if (!row) {
        return row.failure();
    }
    textPlace_ = text_.size() - reader.bytesLeft();
    line_ = reader.line();
    return std::optional(std::move(*row));
}

Result<std::optional<TableRow>> Table::nextRow() {
    Result<std::optional<TableRow>> next = nextWritten();
    while (next && *next && ((*next)->cells.empty() || (*next)->cells == columns_)) {
        next = nextWritten();
    }
    if (!next || !*next) {
        return next;
    }
    TableRow& row = **next;
    if (row.cells.size() > columns_.size()) {
        return Failure{lineName(row) + " has " + std::to_string(row.cells.size()) +
                       " cells, but the header has " + std::to_string(columns_.size()) +
                       "; put quotes around a cell that holds the separator"};
    }
    const bool isFull = row.writtenCells >= columns_.size();
    if (row.isOpenEnded && !isFull && areRowsFull_ && rowCount_ > 0) {
        return Failure{"the table is cut off in " + lineName(row) +
                       "; get a whole copy, or complete or delete that line"};
    }
    if (++rowCount_ * columns_.size() > mostCells) {
        return Failure{"the table has more than the limit of 50 million cells"};
    }
    areRowsFull_ = areRowsFull_ && isFull;
    row.cells.resize(columns_.size());
    return next;
}

} // namespace sonomorph::table
