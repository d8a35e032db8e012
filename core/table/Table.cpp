#include "core/table/Table.h"

#include "core/table/Csv.h"
#include "core/text/Ascii.h"
#include "core/text/Encoding.h"
#include "core/text/TextFile.h"

#include <algorithm>
#include <cassert>
#include <set>

namespace sonomorph::table {
namespace {

constexpr std::size_t mostRowsAboveHeader = 100;
constexpr std::size_t mostCells = 50'000'000;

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

std::optional<std::size_t> Table::findColumn(std::string_view name) const {
    const auto index = static_cast<std::size_t>(
        std::ranges::find(columns, columnKeyOf(name), columnKeyOf) - columns.begin());
    return index < columns.size() ? std::optional(index) : std::nullopt;
}

Result<Table> parseTable(std::string_view bytes, const std::vector<std::string>& requiredColumns) {
    assert(!requiredColumns.empty());
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        return Failure{"this is a workbook; save its sheet as CSV"};
    }
    const std::string text = text::decodeText(bytes);
    if (text::trimmed(text).find('\0') != std::string_view::npos) {
        return Failure{"this is not a text file; save the table as CSV"};
    }
    Header header = findHeader(text, requiredColumns);
    if (const std::optional<Failure> fault = faultOf(header)) {
        return *fault;
    }

    Table table{header.row.cells, {}, header.separator};
    while (!header.rest.atEnd()) {
        Result<TableRow> row = header.rest.next();
        if (!row) {
            return row.failure();
        }
        if (row->cells.size() > table.columns.size()) {
            return Failure{lineName(*row) + " has " + std::to_string(row->cells.size()) +
                           " cells, but the header has " + std::to_string(table.columns.size()) +
                           "; put quotes around a cell that holds the separator"};
        }
        if (table.rows.size() * table.columns.size() > mostCells) {
            return Failure{"the table has more than the limit of 50 million cells"};
        }
        if (!row->cells.empty() && row->cells != table.columns) {
            row->cells.resize(table.columns.size());
            table.rows.push_back(std::move(*row));
        }
    }
    return table;
}

Result<Table> readTable(const std::filesystem::path& path,
                        const std::vector<std::string>& requiredColumns) {
    const Result<std::string> bytes = text::readTextFile(path);
    return bytes ? parseTable(*bytes, requiredColumns) : bytes.failure();
}

} // namespace sonomorph::table
